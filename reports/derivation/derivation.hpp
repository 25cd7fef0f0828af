// Renders a derivation and its rules as text, HTML and LaTeX.
#pragma once

#include <span>
#include <string>

#include "core/evaluation.hpp"
#include "reports/common/style.hpp"

namespace pmc::reports {

/// One judgement to a line, with its premises indented under it.
std::string derivation_text(const Derivation& derivation, const Style& style);

/// A run that has a derivation, and what a page shows around it.
struct TracedRun {
    std::string file;
    const Evaluation& evaluation;
    /// May be null.
    const Source* source = nullptr;
    /// The rules of the program's language.
    std::span<const Rule> rules;
};

std::string derivation_html(const TracedRun& run);

/// A whole document of proof trees, for pdflatex with no package beyond LaTeX's own.
std::string derivation_latex(const TracedRun& run);

/// Such as "nil, 4". Empty if the run stopped inside the judgement.
std::string result_of(const Judgement& judgement);

/// How the run ended, and whether the derivation is cut short, in a sentence or two.
std::string outcome_sentence(const Evaluation& evaluation);

/// The premises over a bar and the conclusion under it.
std::string rule_figure(const Rule& rule);

}  // namespace pmc::reports
