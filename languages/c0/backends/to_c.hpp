// Translates C0 to C that has no undefined behaviour and leaves no order of evaluation open.
#pragma once

#include <string>

#include "languages/c0/syntax/tree.hpp"

namespace pmc::languages::c0 {

/// The helpers that translations call. Put this text once in a file, before the translations.
extern const std::string_view c_prelude;

/// `prefix` starts the name of each function that the program defines.
std::string to_c(const Tree& tree, std::string_view prefix);

}  // namespace pmc::languages::c0
