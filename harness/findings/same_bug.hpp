// Decides from the experiments on two findings whether they have one cause.
#pragma once

#include "harness/findings/finding.hpp"

namespace pmc::harness {

/// The strongest evidence of one cause: the experiments on one finding led to the other.
bool share_a_trigger(const Finding& one, const Finding& other);

/// Whether the two findings' patterns show them to be one bug of one backend.
bool same_bug(const Finding& earlier, const Finding& later);

}  // namespace pmc::harness
