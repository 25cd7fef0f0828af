// Shrinks the inputs of a user's failing program.
#pragma once

#include "core/backend.hpp"
#include "harness/check/failure.hpp"

namespace pmc::harness {

/// Removes the arguments, input, variables and files that the failure does not need, within a
/// bounded number of builds. Returns whether anything was removed.
bool shrink_inputs(Failure& failure, const Backend& backend);

}  // namespace pmc::harness
