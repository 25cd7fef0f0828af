// The features that need the whole program: odd and shadowing names, parameters, recursion and
// frame sizes.
#pragma once

#include "gen/features/feature_set.hpp"
#include "syntax/tree.hpp"

namespace pmc::gen {

/// The program must be checked.
FeatureSet features_of_names(const syntax::Program& program);

/// The fine feature of a local that has the name of a predefined constant or stream.
Feature predefined_shadow_kind(std::string_view name);

/// Whether the function's last statement may be other than a `return`.
bool may_fall_off_end(const syntax::Function& function);

}  // namespace pmc::gen
