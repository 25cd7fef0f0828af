// Names what a program is made of. A campaign tells findings apart by these names, and steers
// away from a known bug by them. A feature is a construct ("%", "finally"), a nesting of two
// ("*.0:[]"), or a peculiarity of the whole ("shadows-function").
#pragma once

#include "core/program.hpp"
#include "syntax/tree.hpp"

namespace pmc::gen {

/// Whether the node itself, its operands aside, may change what another expression sees.
bool is_effect(const syntax::Expr& node);

bool holds_any(const Features& features, const std::vector<Features>& triggers);

/// Of a checked program.
Features features_of(const syntax::Program& program);

bool has_any_feature(const syntax::Expr& expression, const Features& features);
bool has_any_feature(const syntax::Stmt& statement, const Features& features);

}  // namespace pmc::gen
