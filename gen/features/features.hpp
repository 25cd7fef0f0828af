// The features of a ±C program: names for what it is made of. A campaign tells findings apart by
// their features, and steers away from a known bug by avoiding them. A feature is a construct ("%",
// "finally"), a nesting of two constructs ("*.0:[]"), or a special form ("shadows-function").
// feature_table.hpp lists them all.
#pragma once

#include "core/program.hpp"
#include "syntax/tree.hpp"

namespace pmc::gen {

/// Whether the node itself, apart from its operands, has a side effect that other code may see.
bool is_effect(const syntax::Expr& node);

/// Whether `features` has all the features of at least one trigger.
bool holds_any(const Features& features, const std::vector<Features>& triggers);

/// The program must be checked.
Features features_of(const syntax::Program& program);

bool has_any_feature(const syntax::Expr& expression, const Features& features);
bool has_any_feature(const syntax::Stmt& statement, const Features& features);

}  // namespace pmc::gen
