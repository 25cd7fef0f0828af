// Generalises a shrunk failure by experiment, after DDSET (Gopinath et al., "Abstracting
// Failure-Inducing Inputs", ISSTA 2020): it replaces each part of the program with others of its
// kind, and sees which parts matter.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "harness/generalise/experiments.hpp"
#include "harness/generalise/twin.hpp"

namespace pmc::harness {

/// A pattern in the form that a program can be matched against.
struct Triggers {
    /// A program may have the bug if it has all the features of one of these. The first is that of
    /// the shrunk program itself.
    std::vector<Features> any_of;
    /// Features of those that the bug has also been seen without. Leaving them out of a program is
    /// no way to avoid the bug.
    Features incidental;

    [[nodiscard]] bool match(const Features& features) const;
    /// What the generator has to avoid.
    [[nodiscard]] std::vector<Features> to_avoid() const;
};

/// The triggers of a program that has not been generalised.
Triggers unproven_triggers(const Program& program);

/// A cure that is unlikely to work only by chance, as plain data.
struct Remedy {
    enum class Kind : std::uint8_t {
        SimplerOperand,
        /// A variable for a literal, which keeps a compiler from folding it.
        ComputedOperand,
        /// A value outside a class that the pattern names.
        OtherValue,
        /// Another value for a number that the pattern has to spell out.
        OtherSpelledValue,
        OtherFunction,
        UnusedValue,
        OtherStorage,
        Unhiding,
        Respelling
    };
    Kind kind = Kind::SimplerOperand;
    /// Of the variant that passes.
    Features features;
};

struct Generalisation {
    /// For a person to read. Empty if the experiments did not finish.
    std::string pattern;
    Triggers triggers;
    /// How the program fails with the other operators of the pattern.
    std::vector<Symptom> other_symptoms;
    /// The rules of the pattern's own constructs.
    std::vector<std::string> rules;
    std::optional<PassingRun> twin;
    std::vector<Remedy> remedies;
    /// Every variant that was run.
    std::vector<Variant> variants;
    /// False if the deadline or an interruption came first.
    bool complete = true;
};

Generalisation generalise(const Language& language, const Backend& backend,
                          const ShrinkResult& shrunk, const ShrinkOptions& options);

}  // namespace pmc::harness
