// The parts of a ±C program, and their replacements.
#pragma once

#include <vector>

#include "core/parts.hpp"
#include "syntax/dialect.hpp"
#include "syntax/tree.hpp"

namespace pmc::gen {

/// Empty unless the tree was parsed from a text that includes no other file.
std::vector<Part> parts_of(const syntax::Program& program, syntax::Dialect dialect);

}  // namespace pmc::gen
