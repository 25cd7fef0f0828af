// Chooses which features a program leaves out, so that it holds none of the known bugs' triggers.
#pragma once

#include <vector>

#include "core/program.hpp"
#include "core/random.hpp"
#include "gen/features/feature_set.hpp"

namespace pmc::gen {

/// The triggers that a useful program can do without. The others have only essential features.
std::vector<Features> avoidable_triggers(const std::vector<Features>& triggers);

/// One of the narrowest features of each trigger.
FeatureSet features_to_avoid(Random& random, const std::vector<Features>& triggers);

}  // namespace pmc::gen
