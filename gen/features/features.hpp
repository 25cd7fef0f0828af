// The features of a ±C program: names for what it is made of. A campaign tells findings apart by
// their features, and steers away from a known bug by avoiding them. A feature is a construct ("%",
// "finally"), a nesting of two constructs ("*.0:[]"), or a special form ("shadows-function").
// feature_table.hpp lists them all.
#pragma once

#include <span>

#include "core/program.hpp"
#include "gen/features/feature_set.hpp"
#include "syntax/tree.hpp"

namespace pmc::gen {

/// Whether the node itself, apart from its operands, has a side effect that other code may see.
bool is_effect(const syntax::Expr& node);

bool has_initialiser(const syntax::Declaration& declaration);

/// The fine features that a list of locals gains from one more declarator.
std::vector<Feature> joining_features(std::span<const syntax::Declarator> earlier,
                                      const syntax::Declarator& next);
Feature global_initialiser_kind(const syntax::Expr& initialiser);
/// Absent for `int`.
std::optional<Feature> base_type_feature(syntax::Type::Base base);

/// Whether the code around an expression needs its value.
enum class ValueUse : std::uint8_t { Used, Discarded };

/// The program must be checked.
FeatureSet feature_set_of(const syntax::Program& program);
Features features_of(const syntax::Program& program);

/// These look only for the features of the subtree itself, and of its place: its use, or the
/// nearest enclosing part of a loop, a switch or a try.
bool has_any_feature(const syntax::Expr& expression, ValueUse use, const FeatureSet& features);
bool has_any_feature(const syntax::Stmt& statement, std::optional<Feature> around,
                     const FeatureSet& features);
/// Whether `features` has the nesting of the expression as this operand of `outer`.
bool has_nesting(Feature outer, int operand, const syntax::Expr& expression,
                 const FeatureSet& features);
/// Whether `features` has the construct or its family.
bool has_construct(Feature construct, const FeatureSet& features);
Feature feature_of(syntax::BinaryOp op);

}  // namespace pmc::gen
