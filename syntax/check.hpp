// Name resolution and the static checks of a ±C program.
#pragma once

#include "syntax/dialect.hpp"
#include "syntax/tree.hpp"

namespace pmc::syntax {

/// Binds every name, numbers the slots, and throws Rejection unless the program is well-formed in
/// the dialect. Call it again after changing a tree.
void check(Program& program, Dialect dialect);

}  // namespace pmc::syntax
