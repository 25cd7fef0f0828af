// Finds top-level names that clash with the C runtime or with a predefined constant.
#pragma once

#include <optional>
#include <string>

#include "syntax/dialect.hpp"
#include "syntax/tree.hpp"

namespace pmc::syntax {

/// Describes the first top-level name that the C runtime or the language also defines. The
/// specification does not say which definition a compiler and its linker must pick.
std::optional<std::string> first_clashing_name(const Program& program, Dialect dialect);

}  // namespace pmc::syntax
