#pragma once

#include "core/program.hpp"
#include "syntax/tree.hpp"

namespace pmc::gen {

/// The features that depend on what the names of a whole, checked program are.
Features features_of_names(const syntax::Program& program);

}  // namespace pmc::gen
