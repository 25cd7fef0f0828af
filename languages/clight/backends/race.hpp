// Runs a built program with threads many times, and counts what it does.
#pragma once

#include <chrono>
#include <shared_mutex>

#include "core/backend.hpp"
#include "support/files/files.hpp"
#include "support/process/sandbox.hpp"

namespace pmc::languages::clight {

/// It ends at whichever comes first.
struct Effort {
    std::uint64_t runs = 0;
    std::chrono::milliseconds time{0};
    /// With a run that does not end.
    Timeout timeout = Timeout::Short;
};

/// Threads meet only while they have the cores, so builds hold this and a race waits for them.
[[nodiscard]] std::shared_lock<std::shared_mutex> between_races();

/// `program` is the trial's place in the executable's batch.
Observation race(const Path& executable, std::size_t program, const Trial& trial, Effort effort,
                 Isolation isolation);

/// What the executable printed, as sightings. The observation itself is one that is not allowed, if
/// there is one. Unchanged if it is no census.
Observation read_census(Observation printed, const Evaluation& expected);

}  // namespace pmc::languages::clight
