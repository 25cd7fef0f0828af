// What a campaign has done, as plain data.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "harness/findings/finding.hpp"

namespace pmc::harness {

struct Shard {
    static constexpr std::uint64_t most = 100'000;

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

/// When a campaign ends: at whichever comes first.
struct Limits {
    /// Programs, of all shards together.
    std::optional<std::uint64_t> count;
    std::optional<double> seconds;

    bool operator==(const Limits&) const = default;
};

/// What the report of a merge adds.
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
    /// Nobody chose the seed, so other shards of the campaign have other seeds.
    bool seed_drawn = false;
    Limits limits;
    /// Of a merge, only the count means anything.
    Shard shard;
    double seconds = 0;
    Tally tally;
    std::vector<Finding> findings;
    /// Cases of the corpus that these backends once failed, and now pass.
    std::vector<Path> fixed;
    /// Cases on which the referee departs from the oracle too, so that nobody is blamed.
    std::vector<Path> contested;
    /// Files of the corpus that could not be replayed.
    std::vector<Path> unreadable;

    /// Whether it has been settled which findings were known at the start.
    bool replayed = false;
    /// All below this has been checked, except for `unfinished`.
    std::uint64_t next_number = 0;
    std::vector<Stretch> unfinished;
    /// Only a merge is `Incomplete`.
    enum class State : std::uint8_t { Running, Interrupted, Complete, Incomplete };
    State state = State::Running;
    std::optional<Merged> merged;

    [[nodiscard]] std::size_t count_of(Finding::Novelty novelty) const;
};

}  // namespace pmc::harness
