// The failures that wait for a job to shrink them.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "harness/campaign/schedule.hpp"
#include "harness/findings/failure_handler.hpp"

namespace pmc::harness {

struct WaitingFailure {
    SuspectedFailure suspect;
    /// The number of the program that first failed, and its length if the tally counts it.
    std::uint64_t number = 0;
    std::size_t lines = 0;
    Features features;
    /// Whether it has a known trigger, and is shrunk only to look for a second bug.
    bool is_audit = false;
    /// For the first failure in a batch: the programs up to it, in case it fails only after them.
    std::vector<NumberedRecipe> batch;
};

/// Not safe to share between threads.
class Backlog {
  public:
    /// Returns the failure that has to give way if the backlog is full.
    std::optional<WaitingFailure> add(WaitingFailure failure);

    enum class Audits : std::uint8_t { Left, Taken };
    /// The smallest program comes first, since it shrinks fastest and its pattern may explain the
    /// others. Audits come last.
    std::optional<WaitingFailure> take(Audits audits);

    /// The length of each waiting program that has no known trigger, by its number.
    [[nodiscard]] std::map<std::uint64_t, std::size_t> unexplained() const;

  private:
    std::multimap<std::pair<bool, std::size_t>, WaitingFailure> waiting_;
};

}  // namespace pmc::harness
