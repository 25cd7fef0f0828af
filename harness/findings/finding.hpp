// One bug of one backend, and the test of whether two findings are the same bug.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "corpus/case.hpp"
#include "corpus/twin.hpp"
#include "harness/check/failure.hpp"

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

    Symptom symptom;
    /// The features of the shrunk program that say what the bug is about.
    Features bug_signature;
    /// The part of the signature that every program with this bug has had so far.
    Features trigger;
    /// The value of `count` when a duplicate was last shrunk, to check that it really is one.
    std::uint64_t audited_at = 0;
};

/// A finding with its case, symptom and signature, and no file yet.
Finding finding_of(const Failure& failure, corpus::Case stored);

/// Whether the two are taken for one bug of one backend. This is a heuristic.
bool same_bug(const Finding& earlier, const Finding& later);

}  // namespace pmc::harness
