// Tells a check that has a bug of its own from one that another feature's bug keeps out of reach.
// Neither earns a mark, so no score depends on this.
#pragma once

#include "harness/grade/marking.hpp"

namespace pmc::harness::grade {

/// Blocks each failed check whose test uses a broken construct in every spelling.
void find_blockers(Marking& marking);

}  // namespace pmc::harness::grade
