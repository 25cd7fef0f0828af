// The features that need the whole program: odd and shadowing names, recursion and frame sizes.
#pragma once

#include "core/program.hpp"
#include "syntax/tree.hpp"

namespace pmc::gen {

/// The program must be checked.
Features features_of_names(const syntax::Program& program);

}  // namespace pmc::gen
