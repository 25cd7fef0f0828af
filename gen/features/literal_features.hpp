// The features of how a literal is written. Each kind of spelling has a rule of its own in a lexer,
// and each kind of byte in the code that writes a string for the assembler.
#pragma once

#include <vector>

#include "gen/features/feature_table.hpp"
#include "syntax/tree.hpp"

namespace pmc::gen {

/// Empty for a plain literal. A feature may be listed more than once.
std::vector<Feature> spelling_features(const syntax::Number& number);
std::vector<Feature> spelling_features(const syntax::String& string);

}  // namespace pmc::gen
