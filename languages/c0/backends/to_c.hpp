// Translation to C with no undefined behaviour, and no order of evaluation left open.
#pragma once

#include <string>

#include "languages/c0/syntax/tree.hpp"

namespace pmc::languages::c0 {

/// Comes once, before any translation.
extern const std::string_view c_prelude;

/// `prefix` starts the name of each function that the program defines.
std::string to_c(const Tree& tree, std::string_view prefix);

}  // namespace pmc::languages::c0
