#pragma once

#include <optional>

#include "core/evaluation.hpp"
#include "syntax/dialect.hpp"
#include "syntax/tree.hpp"

namespace pmc::syntax {

/// The first construct of a bound program that the dialect lacks, by name and place.
std::optional<Note> first_outside(const Program& program, Dialect dialect);

}  // namespace pmc::syntax
