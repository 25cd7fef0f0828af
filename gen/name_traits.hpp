#pragma once

#include "core/program.hpp"
#include "syntax/tree.hpp"

namespace pmc::gen {

/// The traits that depend on what the names of a whole, checked program are.
Traits traits_of_names(const syntax::Program& program);

}  // namespace pmc::gen
