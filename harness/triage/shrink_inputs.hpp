// Shrinks what a user's program is given, as the shrinker does the program.
#pragma once

#include "core/backend.hpp"
#include "harness/check/failure.hpp"

namespace pmc::harness {

/// Leaves out the arguments, input, variables and files that the failure does not need, within a
/// bounded number of builds. Returns whether it left out any.
bool shrink_inputs(Failure& failure, const Backend& backend);

}  // namespace pmc::harness
