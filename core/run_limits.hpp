// The resource limits for running a compiled program.
#pragma once

#include <chrono>
#include <cstddef>
#include <span>

#include "core/backend.hpp"

namespace pmc {

/// The limits grow with the oracle's step count and output, so a slow program does not time out.
struct RunLimits {
    std::chrono::milliseconds time = std::chrono::seconds(2);
    std::size_t output_bytes = std::size_t{1} << 20;
    /// Enough for 100,000 nested calls of 5 KB each.
    std::size_t stack_bytes = std::size_t{512} << 20;
};

/// The limits for one process that runs all these trials.
RunLimits run_limits_for(std::span<const Trial* const> trials, Timeout timeout);

/// A short timeout and a stack sized to the trials' work, so that endless recursion crashes before
/// the time is up. The stack may be too small for a correct compiler, so use these limits only for
/// runs that blame nobody.
RunLimits run_limits_for_batch(std::span<const Trial* const> trials);

}  // namespace pmc
