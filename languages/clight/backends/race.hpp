// Runs a compiled program with threads many times, and counts how often each outcome is observed.
#pragma once

#include <chrono>
#include <shared_mutex>

#include "core/backend.hpp"
#include "support/files/files.hpp"
#include "support/process/sandbox.hpp"

namespace pmc::languages::clight {

/// How long to keep running a program. The race ends after `runs` runs or after `time`, whichever
/// comes first.
struct Effort {
    std::uint64_t runs = 0;
    std::chrono::milliseconds time{0};
    /// How long to wait for a run that does not end.
    Timeout timeout = Timeout::Short;
};

/// Hold this lock during a build. Threads overlap only while they have the cores to themselves, so
/// a race waits until no build or other race is running.
[[nodiscard]] std::shared_lock<std::shared_mutex> between_races();

/// Runs one program of an executable from `racing_batch` many times. `program` is the trial's index
/// in the batch.
Observation race(const Path& executable, std::size_t program, const Trial& trial, Effort effort,
                 Isolation isolation);

/// Parses the counts that the executable printed into `observed_outcomes`. The result's own output
/// and ending are those of a forbidden outcome, if there is one. Returns `printed` unchanged if it
/// is not a list of counts.
Observation read_outcome_counts(Observation printed, const Evaluation& expected);

}  // namespace pmc::languages::clight
