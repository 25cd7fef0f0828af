// Decides from experiments which parts of a failing program matter.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "harness/generalise/experiments.hpp"

namespace pmc::harness {

/// A part in its place in the program's tree, with what the experiments showed about it.
struct JudgedPart {
    const Part* part = nullptr;
    std::vector<JudgedPart> children;

    /// What may stand for the whole part, such as "expression". Empty if the part is needed as it
    /// is.
    std::string placeholder;
    /// Whether the placeholder still names the part's own construct, such as a call.
    bool keeps_its_rule = false;
    /// Whether the part says something about the bug by itself, apart from its children.
    bool matters = false;
    /// Whether a small change to the part itself makes the program pass, such as another operator.
    bool has_a_cure = false;
    /// Whether it is a number with which the program passes once a variable holds it.
    bool needs_a_literal = false;
    /// Whether it is a statement without which the program is undefined.
    bool is_setup = false;
    /// Whether the failure remains when the statement around it only shows its value.
    bool fails_alone = false;
    /// Whether the failure goes away when its value is not used.
    bool needs_its_value = false;
    /// The other operators or keywords that were shown to have the same bug.
    std::vector<Experiment> alternatives;
    /// Whether those are most of the operators that were tried.
    bool takes_any_operator = false;
};

struct Relevance {
    /// The outermost parts, in source order.
    std::vector<JudgedPart> parts;
    /// The features that all the failing variants have.
    Features necessary;
    /// Those of them that only give a literal its value. A program that computes the value fails
    /// too.
    Features incidental;
};

/// `parts` are those of `failure`'s program, and must outlive the result.
Relevance judge_parts(const Failure& failure, const std::vector<Part>& parts,
                      Experiments& experiments);

}  // namespace pmc::harness
