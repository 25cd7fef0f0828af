// The parts of a program that is kept as text, and their replacements.
#pragma once

#include "core/parts.hpp"
#include "languages/common/gen/reducers.hpp"

namespace pmc::languages {

std::vector<Part> parts_in(const ReducerInput& input);

}  // namespace pmc::languages
