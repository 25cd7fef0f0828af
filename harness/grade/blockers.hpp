// Separates the checks that have a bug of their own from those that fail because of a bug in
// another graded feature. Neither kind earns a mark, so this step changes no score.
#pragma once

#include "harness/grade/marking.hpp"

namespace pmc::harness::grade {

/// Blocks each failed check whose test uses a broken construct in every spelling.
void find_blockers(Marking& marking);

}  // namespace pmc::harness::grade
