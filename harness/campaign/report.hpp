// What a campaign has done, as plain data.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "harness/findings/finding.hpp"

namespace pmc::harness {

/// One of the `count` parts into which a campaign's program numbers are divided.
struct Shard {
    static constexpr std::uint64_t most = 100'000;

    /// From 1 to `count`.
    std::uint64_t index = 1;
    std::uint64_t count = 1;

    [[nodiscard]] bool owns(std::uint64_t number) const;
    bool operator==(const Shard&) const = default;
};

/// The half-open range of program numbers from `first` to `end`.
struct NumberRange {
    std::uint64_t first = 0;
    std::uint64_t end = 0;
    bool operator==(const NumberRange&) const = default;
};

/// A campaign's counters.
struct Tally {
    /// These two count only the programs that were compiled, run and compared.
    std::uint64_t programs = 0;
    std::uint64_t lines = 0;
    /// Generated programs on which the oracle gave no verdict.
    std::uint64_t without_verdict = 0;
    /// Mismatches in a batch that did not reproduce when the program was run alone.
    std::uint64_t unconfirmed = 0;
    /// Mismatches that were not examined, because the campaign was ending.
    std::uint64_t unexamined = 0;
    /// How often each rule fired.
    std::vector<std::uint64_t> rules;
    /// Indexed by context number: 1 if the context was reached.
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

/// A campaign ends at whichever limit it reaches first.
struct Limits {
    /// The number of programs, over all shards together.
    std::optional<std::uint64_t> count;
    std::optional<double> seconds;

    bool operator==(const Limits&) const = default;
};

/// The extra fields of a merged report.
struct Merged {
    /// The indices of the shards whose results it holds, in order.
    std::vector<std::uint64_t> shards;
    /// A sentence for each shard that is missing, damaged, unfinished or out of place.
    std::vector<std::string> problems;
};

struct CampaignReport {
    std::string language;
    std::string dialect;
    std::vector<std::string> backends;
    std::uint64_t seed = 0;
    /// The seed was drawn at random, so other shards of the campaign have other seeds.
    bool seed_drawn = false;
    Limits limits;
    /// In a merged report, only `shard.count` is meaningful.
    Shard shard;
    double seconds = 0;
    Tally tally;
    std::vector<Finding> findings;
    /// Cases of the corpus that these backends once failed, and now pass.
    std::vector<Path> fixed;
    /// Cases on which the referee also disagrees with the oracle, so no compiler is blamed.
    std::vector<Path> contested;
    /// Those cases by the name of their file, so that a merge needs no corpus. A report of an
    /// earlier release has none.
    std::map<Path, corpus::Case> contested_cases;
    /// Files of the corpus that could not be replayed.
    std::vector<Path> unreadable;
    /// How many files of the corpus were left out because time ran out.
    std::uint64_t unreplayed = 0;

    /// Whether the first replay of the corpus is done, which decides the findings that count as
    /// known.
    bool replayed = false;
    /// The numbers below this one are the language's small programs.
    std::uint64_t small_programs = 0;
    /// Every program number below this has been checked, except for those in `unfinished`.
    std::uint64_t next_number = 0;
    std::vector<NumberRange> unfinished;
    /// Only a merge is `Incomplete`.
    enum class State : std::uint8_t { Running, Interrupted, Complete, Incomplete };
    State state = State::Running;
    std::optional<Merged> merged;

    [[nodiscard]] std::size_t count_of(Finding::Novelty novelty) const;
};

}  // namespace pmc::harness
