#include "gen/random/operators.hpp"

#include <bit>

namespace pmc::gen {
namespace {

/// Sums of numbers in this range, and their products with small factors, cannot wrap.
constexpr Range overflow_free{-(std::int64_t{1} << 40), std::int64_t{1} << 40};

Operands any_division(Random& random, const Policy& policy) {
    if (random.percent(policy.operators.divide_by_minus_one))
        return {{least_word + 1, greatest_word}, {-1, -1}};
    const std::int64_t power = std::int64_t{1} << random.one_of({0, 1, 1, 2, 3, 4, 8, 31, 32});
    return {any_word,
            random.one_of<Range>(
                {{1, 9}, {1, 9}, {-9, -2}, {1, greatest_word}, {least_word, -2}, {power, power}})};
}

Operands any_operands(Random& random, const Policy& policy, BinaryOp op) {
    switch (op) {
    case BinaryOp::Divide:
    case BinaryOp::Remainder: return any_division(random, policy);
    case BinaryOp::ShiftLeft: return {any_word, shift_count};
    case BinaryOp::ShiftRight: return {natural, random.one_of<Range>({shift_count, {0, 3}})};
    default: return {};
    }
}

std::optional<Operands> summands(Random& random, const Policy& policy, BinaryOp op, Range wanted) {
    const auto sum = wanted.meet(overflow_free);
    if (!sum) return std::nullopt;
    const std::int64_t width = sum->high - sum->low;
    const std::int64_t spread =
        random.percent(policy.operators.fixed_summand) ? 0 : std::min<std::int64_t>(width / 2, 9);
    if (op == BinaryOp::Subtract) {
        const std::int64_t low = random.between(0, 3);
        return Operands{{sum->low + low + spread, sum->high + low}, {low, low + spread}};
    }
    const std::int64_t low = random.percent(policy.operators.summand_at_lower_bound)
                                 ? std::max<std::int64_t>(sum->low, -9)
                                 : random.between(-2, 3);
    const Operands parts{{sum->low - low, sum->high - low - spread}, {low, low + spread}};
    return random.percent(policy.operators.narrow_summand_on_right)
               ? parts
               : Operands{parts.right, parts.left};
}

/// Operand ranges for a result from 0 to `most`.
std::optional<Operands> operands_up_to(Random& random, const Policy& policy, BinaryOp op,
                                       std::int64_t most) {
    const Range result{0, most};
    const std::int64_t factor = random.between(1, 4);
    const auto all_ones =
        static_cast<std::int64_t>(std::bit_floor(static_cast<std::uint64_t>(most) + 1) - 1);
    switch (op) {
    case BinaryOp::Multiply: return Operands{{0, most / factor}, {0, factor}};
    case BinaryOp::Divide: return Operands{result, {1, 9}};
    case BinaryOp::Remainder: return Operands{natural, {1, std::min(most, overflow_free.high) + 1}};
    case BinaryOp::ShiftLeft: return Operands{{0, most >> factor}, {0, factor}};
    case BinaryOp::ShiftRight: return Operands{result, {0, 3}};
    case BinaryOp::And:
        return random.percent(policy.operators.mask_on_right) ? Operands{any_word, result}
                                                              : Operands{result, any_word};
    default: return Operands{{0, all_ones}, {0, all_ones}};
    }
}

}  // namespace

std::optional<Operands> operands_for(Random& random, const Policy& policy, BinaryOp op,
                                     Range wanted) {
    if (wanted.is_any()) return any_operands(random, policy, op);
    if (op == BinaryOp::Add || op == BinaryOp::Subtract)
        return summands(random, policy, op, wanted);
    if (wanted.holds(0)) return operands_up_to(random, policy, op, wanted.high);
    if (op == BinaryOp::Multiply && wanted.low % 8 == 0 && overflow_free.holds(wanted.low)) {
        return Operands{{wanted.low / 8, wanted.low / 8}, {8, 8}};
    }
    if (op == BinaryOp::Or && wanted.covers({1, 7})) return Operands{{0, 7}, {1, 7}};
    return std::nullopt;
}

MaybeExpr arithmetic(Builder& builder, BinaryOp op, Range wanted) {
    const auto operands = operands_for(builder.random, builder.policy, op, wanted);
    if (!operands) return std::nullopt;
    return builder.operation(op, operands->left, operands->right);
}

MaybeExpr negation(Builder& builder, Range wanted) {
    if (wanted.high == least_word) return std::nullopt;
    const Range negated =
        wanted.is_any() ? wanted : Range{-wanted.high, -std::max(wanted.low, -greatest_word)};
    return build::unary(UnaryOp::Minus, builder.operand(negated));
}

MaybeExpr complement(Builder& builder, Range wanted) {
    return build::unary(UnaryOp::Complement, builder.operand(Range{~wanted.high, ~wanted.low}));
}

MaybeExpr unary_plus(Builder& builder, Range wanted) {
    return build::unary(UnaryOp::Plus, builder.operand(wanted));
}

MaybeExpr logical_not(Builder& builder, Range wanted) {
    if (!wanted.covers({0, 1})) return std::nullopt;
    --builder.context.depth;
    Expr tested = builder.condition();
    ++builder.context.depth;
    return build::unary(UnaryOp::Not, std::move(tested));
}

MaybeExpr logical_and(Builder& builder, Range wanted) {
    if (!wanted.holds(0)) return std::nullopt;
    Expr tested = builder.condition();
    return build::binary(BinaryOp::LogicalAnd, std::move(tested), builder.operand(wanted));
}

MaybeExpr logical_or(Builder& builder, Range wanted) {
    if (!wanted.holds(1)) return std::nullopt;
    Expr tested = builder.condition();
    return build::binary(BinaryOp::LogicalOr, std::move(tested), builder.operand(wanted));
}

MaybeExpr comparison(Builder& builder, Range wanted) {
    if (!wanted.covers({0, 1})) return std::nullopt;
    const auto op = static_cast<BinaryOp>(builder.random.between(
        static_cast<int>(BinaryOp::Less), static_cast<int>(BinaryOp::NotEqual)));
    const Range compared = builder.random.percent(builder.policy.operators.unbounded_comparands)
                               ? any_word
                               : Range{-1, 2};
    return builder.operation(op, compared, compared);
}

/// A negative number may be shifted right only where no bit is lost.
MaybeExpr exact_negative_shift(Builder& builder, Range wanted) {
    if (!wanted.is_any()) return std::nullopt;
    const int bits = builder.random.one_of({1, 3, 8, 32, 56});
    const Range zeros{bits, 63};
    Expr multiple = builder.operation(
        BinaryOp::ShiftLeft, any_word,
        builder.random.percent(builder.policy.operators.exact_shift_count) ? Range{bits, bits}
                                                                           : zeros);
    return build::binary(BinaryOp::ShiftRight, std::move(multiple),
                         builder.operand(Range{0, bits}));
}

/// Tests constant folding, which a compiler written in OCaml may do in 63 bits.
MaybeExpr constant_expression(Builder& builder, Range wanted) {
    if (builder.context.constant) return std::nullopt;
    Context constant = builder.context;
    constant.constant = true;
    return builder.within(constant, [&] { return builder.expression(wanted); });
}

/// Makes forms such as `e * 0` and `e - e`, which a careless simplification strips of an operand's
/// side effects or its sign.
MaybeExpr algebraic_identity(Builder& builder, Range wanted) {
    if (!wanted.is_any()) return std::nullopt;
    Random& random = builder.random;
    const BinaryOp op =
        builder.policy.is_full() && random.percent(builder.policy.operators.bitwise_identity)
            ? random.one_of({BinaryOp::And, BinaryOp::Or, BinaryOp::Xor})
            : random.one_of({BinaryOp::Multiply, BinaryOp::Multiply, BinaryOp::Add,
                             BinaryOp::Subtract, BinaryOp::Equal, BinaryOp::Less,
                             BinaryOp::LogicalAnd, BinaryOp::LogicalOr});
    if (random.percent(builder.policy.operators.identical_operands)) {
        // The copy runs too, so it must not use up a cursor or a recursive call.
        Context twice = builder.context;
        twice.repeats *= 2;
        ++twice.loop_depth;
        Expr same = builder.within(twice, [&] { return builder.operand(any_word); });
        return build::binary(op, same, same);
    }
    Expr other = builder.operand(any_word);
    Expr unit = build::number(random.one_of({0, 0, 1, 1, -1, 2}));
    if (random.percent(builder.policy.operators.constant_on_left)) std::swap(other, unit);
    return build::binary(op, std::move(other), std::move(unit));
}

/// Nests operators to the left or the right, until more values are pending than there are
/// registers.
MaybeExpr deep_chain(Builder& builder, Range wanted) {
    if (!wanted.is_any() || builder.context.repeats > 4 ||
        builder.policy.avoided.contains_any(
            {Feature::DeepExpression, Feature::Add, Feature::Subtract, Feature::Multiply}))
        return std::nullopt;
    Random& random = builder.random;
    const int leftward = random.one_of({0, 100, 50});
    Context shallow = builder.context;
    shallow.depth = std::min(shallow.depth - 1, 1);
    return builder.within(shallow, [&] {
        Expr chain = builder.expression(any_word);
        for (int left = random.one_of({5, 9, 18, 36}); left > 0; --left) {
            const BinaryOp op =
                random.one_of({BinaryOp::Add, BinaryOp::Subtract, BinaryOp::Subtract, BinaryOp::Add,
                               BinaryOp::Multiply});
            Expr next = random.percent(builder.policy.operators.compound_chain_operand)
                            ? builder.expression(any_word)
                            : builder.leaf(any_word);
            if (random.percent(leftward)) std::swap(chain, next);
            chain = build::binary(op, std::move(next), std::move(chain));
        }
        return chain;
    });
}

}  // namespace pmc::gen
