// Decides whether a compiler "behaves as if" it had one of the injected faults.
#pragma once

#include <optional>

#include "harness/generalise/generalise.hpp"

namespace pmc::harness {

/// Absent unless experiments confirm a fault before the deadline.
std::optional<FaultInfo> find_lookalike(const Language& language, const Backend& backend,
                                        const Failure& failure, const Generalisation& general,
                                        const ShrinkOptions& options);

}  // namespace pmc::harness
