// Shrinking against an injected fault costs a hundredth of shrinking against a course compiler.
#pragma once

#include "core/language.hpp"
#include "harness/reduce/shrink.hpp"

namespace pmc::harness {

/// If an injected fault first goes wrong just where the backend does, shrinks against that. Gives
/// the result if the backend gets it wrong too, by hand and in the same way, and else `failure`.
Failure reduce_by_proxy(const Language& language, Failure failure, const Backend& backend,
                        ShrinkOptions options);

}  // namespace pmc::harness
