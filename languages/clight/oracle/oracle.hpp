#pragma once

#include "languages/clight/oracle/machine.hpp"

namespace pmc::languages::clight {

/// All the behaviours, sorted, or why there is no verdict. `values` may be null.
Evaluation run_oracle(const Unit& unit, const Source& source, const RunOptions& options,
                      Values* values, Model model = Model::TsoWithoutRepeats);

}  // namespace pmc::languages::clight
