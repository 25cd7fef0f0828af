// Changes a random program so that it tests what a batch cannot carry (features/run_alone.hpp).
#pragma once

#include "core/random.hpp"
#include "syntax/dialect.hpp"
#include "syntax/tree.hpp"

namespace pmc::gen {

/// Takes a checked program from the builder, and gives a checked one that must run alone.
syntax::Program made_unbatchable(syntax::Program program, syntax::Dialect dialect, Random& random);

}  // namespace pmc::gen
