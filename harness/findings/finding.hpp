// One bug of one backend.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "corpus/case.hpp"
#include "corpus/twin.hpp"
#include "harness/check/failure.hpp"
#include "harness/generalise/generalise.hpp"

namespace pmc::harness {

struct Finding {
    enum class Novelty : std::uint8_t {
        New,
        /// The corpus recorded it before the campaign began.
        Known
    };
    Path file;
    corpus::Case stored;
    Novelty novelty = Novelty::New;
    /// How many failing programs were attributed to this bug.
    std::uint64_t count = 1;
    double first_seconds = 0;
    /// How many programs the campaign had checked when it first failed.
    std::uint64_t first_programs = 0;
    std::vector<std::string> rules;
    /// What the generator avoided, from `format_avoided`. With the case's seed and number, it
    /// regenerates the first failing program.
    std::string avoided;
    /// Its file is `corpus::twin_path(file)`.
    std::optional<corpus::Twin> twin;

    /// Whether `stored.pattern` was found later than the case, and is not in the case's file.
    bool is_pattern_apart = false;

    Symptom symptom;
    Triggers triggers;
    /// A few patterns that were judged to be this bug, although they have other triggers. Reports
    /// show them, since that judgement can be wrong.
    std::vector<std::string> other_patterns;

    // A report does not keep the fields from here on.
    /// The other shrunk programs that were shown to have this bug, and their symptoms.
    std::vector<std::string> other_programs;
    std::vector<Symptom> other_symptoms;
    std::vector<Remedy> remedies;
    /// The value of `count` when a duplicate was last shrunk, to check that it really is one.
    std::uint64_t audited_at = 0;

    /// The case as its file has it.
    [[nodiscard]] corpus::Case as_filed() const;
    [[nodiscard]] bool has_symptom(const Symptom& other) const;
    /// Whether a program with this bug may break or delay its whole batch.
    [[nodiscard]] bool is_costly() const;
};

/// A finding with its case, symptom and unproven triggers, and no file yet.
Finding finding_of(const Failure& failure, corpus::Case stored);

}  // namespace pmc::harness
