// Runs a built program, whoever built it.
#pragma once

#include <chrono>
#include <cstddef>

#include "core/observation.hpp"
#include "support/files.hpp"
#include "support/sandbox.hpp"

namespace pmc::backends {

struct Allowance {
    std::chrono::milliseconds time = std::chrono::seconds(2);
    std::size_t output_bytes = std::size_t{1} << 20;
};

/// Runs `executable` once, as `./prog` in a fresh folder that holds the invocation's files, with
/// exactly its arguments, input and environment. The memory is not observed, and the way of a
/// `Finished` is Unknown.
Observation execute(const Path& executable, const Invocation& invocation,
                    const Allowance& allowance, Isolation isolation);

}  // namespace pmc::backends
