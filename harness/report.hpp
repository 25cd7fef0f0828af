// What a campaign has done, as plain data.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "core/mismatch.hpp"
#include "core/program.hpp"
#include "corpus/case.hpp"
#include "harness/failure.hpp"

namespace pmc::harness {

/// One bug of one backend.
struct Finding {
    enum class Novelty : std::uint8_t {
        New,
        /// The corpus had it before the campaign began.
        Known
    };
    Path file;
    corpus::Case stored;
    Novelty novelty = Novelty::New;
    /// The failing programs that were put down to it.
    std::uint64_t count = 1;
    double first_seconds = 0;
    /// The programs that the campaign had checked by then.
    std::uint64_t first_programs = 0;
    std::vector<std::string> rules;
    /// With the case's seed and number, this makes the first failing program again.
    std::vector<Traits> avoided;

    Symptom symptom;
    /// The shape of its shrunk program.
    Traits essence;
    /// The part of the essence that every program with this bug has had so far.
    Traits trigger;
    /// The count at which a repeat was last shrunk to check that it is one.
    std::uint64_t audited_at = 0;
};

/// Whether two findings of one backend are taken for one bug.
bool same_bug(const Finding& earlier, const Finding& later);

struct Shard {
    /// From 1 to `count`.
    std::uint64_t index = 1;
    std::uint64_t count = 1;

    [[nodiscard]] bool owns(std::uint64_t number) const;
    bool operator==(const Shard&) const = default;
};

/// Program numbers from `first` up to, and without, `end`.
struct Stretch {
    std::uint64_t first = 0;
    std::uint64_t end = 0;
    bool operator==(const Stretch&) const = default;
};

struct Tally {
    /// Only what was compiled, run and compared.
    std::uint64_t programs = 0;
    std::uint64_t lines = 0;
    /// Generated programs on which the oracle gave no verdict.
    std::uint64_t without_verdict = 0;
    /// Mismatches in a batch that no run by hand showed again.
    std::uint64_t unconfirmed = 0;
    /// Mismatches that time left no room to examine.
    std::uint64_t unexamined = 0;
    /// How often each rule fired.
    std::vector<std::uint64_t> rules;
    /// By context number: 1 where it was reached.
    std::vector<std::uint8_t> contexts;

    /// Seconds, summed over the jobs.
    struct Stages {
        double generate = 0;
        double oracle = 0;
        double backend = 0;
        double compare = 0;
        double shrink = 0;
    } stages;

    void add(const Coverage& coverage);
    void add(const Tally& other);
};

struct CampaignReport {
    std::string language;
    std::string dialect;
    std::vector<std::string> backends;
    std::uint64_t seed = 0;
    Shard shard;
    double seconds = 0;
    Tally tally;
    std::vector<Finding> findings;
    /// Cases of the corpus that these backends once failed, and now pass.
    std::vector<Path> fixed;
    /// Cases on which the referee departs from the oracle too, so that nobody is blamed.
    std::vector<Path> contested;

    /// All below this has been checked, except for `unfinished`.
    std::uint64_t next_number = 0;
    std::vector<Stretch> unfinished;
    enum class State : std::uint8_t { Running, Interrupted, Complete };
    State state = State::Running;
};

}  // namespace pmc::harness
