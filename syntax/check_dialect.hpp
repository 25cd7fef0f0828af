// Checks that a program stays within a dialect.
#pragma once

#include <optional>

#include "core/evaluation.hpp"
#include "syntax/dialect.hpp"
#include "syntax/tree.hpp"

namespace pmc::syntax {

/// Returns the name and place of the first construct that the dialect lacks. The program's names
/// must be bound.
std::optional<Note> first_outside(const Program& program, Dialect dialect);

}  // namespace pmc::syntax
