// The entry point of Clight's oracle.
#pragma once

#include "languages/clight/oracle/machine.hpp"

namespace pmc::languages::clight {

/// Returns all the program's behaviours in sorted order, or the reason why there is no verdict.
/// Unless `values` is null, it collects the values of expressions for the shrinker.
Evaluation run_oracle(const Unit& unit, const Source& source, const RunOptions& options,
                      Values* values, Model model = Model::TsoWithoutRepeats);

}  // namespace pmc::languages::clight
