// Runs a built program, whoever built it.
#pragma once

#include "core/allowance.hpp"
#include "core/observation.hpp"
#include "support/files.hpp"
#include "support/sandbox.hpp"

namespace pmc::backends {

/// Runs `executable` once, as `./prog` in a fresh folder that holds the invocation's files, with
/// exactly its arguments, input and environment. The memory is not observed, and the way of a
/// `Finished` is Unknown.
Observation execute(const Path& executable, const Invocation& invocation,
                    const Allowance& allowance, Isolation isolation);

}  // namespace pmc::backends
