// The native backend's fast path: no assembler, no linker, and one child process for a batch.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "backends/native/native.hpp"
#include "core/backend.hpp"
#include "support/files/files.hpp"

namespace pmc::languages::plus_minus_c {

std::optional<Path> find_runner();

/// Returns null if pmc-runner is missing.
std::unique_ptr<RollingBatch> batch_in_memory(ObservationLevel observation_level,
                                              const backends::native::Fault* fault);

/// Returns nothing if pmc-runner is missing, or if a trial has a source file or inputs. Those
/// trials need a real process.
std::optional<std::vector<Observation>> observe_in_memory(std::span<const Trial* const> trials,
                                                          ObservationLevel observation_level,
                                                          const backends::native::Fault* fault);

}  // namespace pmc::languages::plus_minus_c
