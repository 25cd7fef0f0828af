// Finds constructs that are well-formed, but that a reasonable compiler may still reject.
#pragma once

#include <optional>

#include "core/evaluation.hpp"
#include "syntax/dialect.hpp"
#include "syntax/tree.hpp"

namespace pmc::syntax {

/// Returns the first such construct in a checked program. If there is one, a failed build of the
/// program is not counted as the compiler's bug.
std::optional<Note> first_refusable(const Program& program, Dialect dialect);

}  // namespace pmc::syntax
