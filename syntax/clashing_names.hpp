#pragma once

#include <optional>
#include <string>

#include "syntax/dialect.hpp"
#include "syntax/tree.hpp"

namespace pmc::syntax {

/// Describes the first top-level name that the C runtime or the language has a use for too. The
/// specification does not say which of the two a compiler and its linker must then pick.
std::optional<std::string> first_clashing_name(const Program& program, Dialect dialect);

}  // namespace pmc::syntax
