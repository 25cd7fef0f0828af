// Productions for the operators that compute a number. Each works out, from the wanted range, the
// ranges that its operands need.
#pragma once

#include "gen/random/builder.hpp"

namespace pmc::gen {

struct Operands {
    Range left;
    Range right;
};

/// Ranges for which `left op right` is defined and lies in `wanted`, if there are any.
std::optional<Operands> operands_for(Random& random, const Policy& policy, BinaryOp op,
                                     Range wanted);

MaybeExpr arithmetic(Builder& builder, BinaryOp op, Range wanted);

template <BinaryOp op>
MaybeExpr binary_operation(Builder& builder, Range wanted) {
    return arithmetic(builder, op, wanted);
}

MaybeExpr negation(Builder& builder, Range wanted);
MaybeExpr complement(Builder& builder, Range wanted);
MaybeExpr unary_plus(Builder& builder, Range wanted);
MaybeExpr logical_not(Builder& builder, Range wanted);
MaybeExpr logical_and(Builder& builder, Range wanted);
MaybeExpr logical_or(Builder& builder, Range wanted);
MaybeExpr comparison(Builder& builder, Range wanted);
MaybeExpr exact_negative_shift(Builder& builder, Range wanted);
MaybeExpr constant_expression(Builder& builder, Range wanted);
MaybeExpr algebraic_identity(Builder& builder, Range wanted);
MaybeExpr deep_chain(Builder& builder, Range wanted);

}  // namespace pmc::gen
