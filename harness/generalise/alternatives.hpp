// Finds the other operators and keywords that have the same bug as those of a failing program.
#pragma once

#include <vector>

#include "harness/generalise/relevance.hpp"

namespace pmc::harness {

/// Fills in `alternatives` and `takes_any_operator` of the parts that have no placeholder.
void find_alternatives(const Failure& failure, std::vector<JudgedPart>& parts,
                       Experiments& experiments);

}  // namespace pmc::harness
