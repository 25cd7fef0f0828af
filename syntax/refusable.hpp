#pragma once

#include <optional>

#include "core/evaluation.hpp"
#include "syntax/dialect.hpp"
#include "syntax/tree.hpp"

namespace pmc::syntax {

/// The first construct of a checked program that is well-formed, and that a fair compiler may
/// refuse all the same. No failed build of such a program is held against a compiler.
std::optional<Note> first_refusable(const Program& program, Dialect dialect);

}  // namespace pmc::syntax
