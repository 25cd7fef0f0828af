// The generator for RapidCheck properties.
#pragma once

#include <rapidcheck/Gen.h>

#include <iosfwd>

#include "syntax/dialect.hpp"
#include "syntax/tree.hpp"

namespace pmc::gen {

/// Checked, terminating and fully defined programs, which grow with RapidCheck's size. They shrink
/// through the same candidates as a campaign's failures, so every shrunk program is defined too.
rc::Gen<syntax::Program> programs(syntax::Dialect dialect = syntax::Dialect::Pmc);

}  // namespace pmc::gen

namespace pmc::syntax {

/// RapidCheck calls this to print a counterexample.
void showValue(const Program& program, std::ostream& stream);

}  // namespace pmc::syntax
