// Names what a program is made of. A campaign tells findings apart by these names, and steers
// away from a known bug by them. A trait is a construct ("%", "finally"), a nesting of two
// ("*.0:[]"), or a peculiarity of the whole ("shadows-function").
#pragma once

#include "core/program.hpp"
#include "syntax/tree.hpp"

namespace pmc::gen {

/// Whether the node itself, its operands aside, may change what another expression sees.
bool is_effect(const syntax::Expr& node);

bool holds_any(const Traits& traits, const std::vector<Traits>& triggers);

/// Of a checked program.
Traits traits_of(const syntax::Program& program);

bool has_any_trait(const syntax::Expr& expression, const Traits& traits);
bool has_any_trait(const syntax::Stmt& statement, const Traits& traits);

}  // namespace pmc::gen
