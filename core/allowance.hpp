#pragma once

#include <chrono>
#include <cstddef>
#include <span>

#include "core/backend.hpp"

namespace pmc {

/// What a run may use. It grows with the oracle's own work, so that a slow program is no timeout.
struct Allowance {
    std::chrono::milliseconds time = std::chrono::seconds(2);
    std::size_t output_bytes = std::size_t{1} << 20;
    /// 100,000 nested calls with 5 KB for each.
    std::size_t stack_bytes = std::size_t{512} << 20;
};

/// For one process that runs all these trials.
Allowance allowance_for(std::span<const Trial* const> trials, Timeout timeout);

/// Short, and with a stack that fits the trials' work, so that endless recursion crashes before the
/// time is up. It may be too small for a fair compiler, so it suits only runs that blame nobody.
Allowance allowance_for_a_batch(std::span<const Trial* const> trials);

}  // namespace pmc
