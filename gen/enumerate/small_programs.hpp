// The small programs with which a campaign begins. Each tests one thing with as little else as will
// do, so a failure arrives nearly minimal, and a bug in one construct spares the programs of
// others.
#pragma once

#include <vector>

#include "syntax/dialect.hpp"
#include "syntax/tree.hpp"

namespace pmc::gen {

/// Single constructs come first, then pairs, then what compilers often refuse to build, and last
/// the programs that must run alone.
std::vector<syntax::Program> small_programs(syntax::Dialect dialect);

}  // namespace pmc::gen
