// Finds the language constructs that a program uses, for marking and for the speller.
#pragma once

#include <set>

#include "core/program.hpp"
#include "syntax/tree.hpp"

namespace pmc::languages::plus_minus_c::suite {

/// Returns the constructs that a checked program uses, in the coarse terms by which one check
/// blocks another: an operator's spelling, a statement's keyword, or a word such as "wide" or
/// "condition".
Features constructs_of(const syntax::Program& program);

/// Returns the expressions that run only for their side effects.
std::set<const syntax::Expr*> unused_values(const syntax::Program& program);

}  // namespace pmc::languages::plus_minus_c::suite
