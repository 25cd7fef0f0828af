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
};

/// For one process that runs all these trials.
Allowance allowance_for(std::span<const Trial* const> trials, Patience patience);

}  // namespace pmc
