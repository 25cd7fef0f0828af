// Proxy reduction: shrinking against a look-alike fault in place of the compiler. A step then costs
// a hundredth of a call of a course compiler, and the real compiler only confirms the result.
#pragma once

#include "core/backend_factory.hpp"
#include "harness/reduce/shrink.hpp"

namespace pmc::harness {

/// Looks for an injected fault whose first wrong output is the backend's, and shrinks against it.
/// Gives the shrunk program if the backend gets that wrong in the same way, and `failure`
/// otherwise.
Failure reduce_by_proxy(const BackendFactory& backends, Failure failure, const Backend& backend,
                        ShrinkOptions options);

}  // namespace pmc::harness
