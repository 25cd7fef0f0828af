// The output of `pmc faults --score`, as a table and as JSON.
#pragma once

#include <string>
#include <vector>

#include "harness/campaign/mutation_score.hpp"

namespace pmc::reports {

std::string score_text(const std::vector<harness::FaultScore>& scores, std::uint64_t seed);
std::string score_json(const std::vector<harness::FaultScore>& scores, std::uint64_t seed);

}  // namespace pmc::reports
