// The operators on values. The fast path, for plain numbers, is in line here. The slow path, in
// arithmetic.cpp, handles addresses, uncertain bits, and operands for which the result is undefined
// or disputed.
#pragma once

#include <optional>

#include "oracle/memory/memory.hpp"
#include "oracle/monitor.hpp"
#include "oracle/rules/rules.hpp"

namespace pmc::oracle {

/// Applies an operator to two numbers, for which it must be defined. A comparison is named by its ⊤
/// rule: EqTrue, LtTrue or LeTrue.
[[gnu::always_inline]] inline Word compute(RuleId operation, Word left, Word right) {
    switch (operation) {
    case RuleId::Mul: return left * right;
    case RuleId::Add: return left + right;
    case RuleId::Sub: return left - right;
    case RuleId::Div: return static_cast<Word>(as_signed(left) / as_signed(right));
    case RuleId::Mod: return static_cast<Word>(as_signed(left) % as_signed(right));
    case RuleId::Shl: return left << (right % 64);
    case RuleId::Shr: return static_cast<Word>(as_signed(left) >> (right % 64));
    case RuleId::And: return left & right;
    case RuleId::Ior: return left | right;
    case RuleId::Xor: return left ^ right;
    case RuleId::EqTrue: return left == right ? 1 : 0;
    case RuleId::LtTrue: return as_signed(left) < as_signed(right) ? 1 : 0;
    default: return as_signed(left) <= as_signed(right) ? 1 : 0;
    }
}

class Arithmetic {
  public:
    Arithmetic(Monitor& monitor, const Memory& memory) : monitor_(monitor), memory_(memory) {}

    [[gnu::always_inline]] Value apply(RuleId operation, Value left, Value right, Term& site) {
        if (right.is_plain()) [[likely]] {
            const bool moves = operation == RuleId::Add || operation == RuleId::Sub;
            if (moves && left.uncertainty_index() == 0)
                return {compute(operation, left.bits, right.bits), left.tag};
            if (left.is_plain() && is_ordinary(operation, left.bits, right.bits)) {
                return {compute(operation, left.bits, right.bits), 0};
            }
        }
        monitor_.site = &site;
        return copy_of(apply_to_words(operation, left.bits, left.tag, right.bits, right.tag));
    }

    /// Computes the address of an element, vₐ + vᵢ × 8.
    [[gnu::always_inline]] Value element(Value array, Value index, Term& site) {
        const Value offset = index.is_plain() ? Value{index.bits * word_bytes, 0}
                                              : apply(RuleId::Shl, index, Value::number(3), site);
        return apply(RuleId::Add, array, offset, site);
    }

    /// Decides v ≠ 0 for a branch.
    [[gnu::always_inline]] bool holds(Value condition, Term& site) {
        if (condition.is_plain()) [[likely]]
            return condition.bits != 0;
        monitor_.site = &site;
        return holds_slow_path(copy_of(condition));
    }

    /// Sign-extends the low 32 bits, as a conversion to C's `int` does.
    Value as_int(Value value);

  private:
    static bool is_ordinary(RuleId operation, Word left, Word right) {
        switch (operation) {
        case RuleId::Div:
        case RuleId::Mod: return right != 0 && right != all_bits;
        case RuleId::Shl: return right < 64;
        case RuleId::Shr: return right < 64 && as_signed(left) >= 0;
        default: return true;
        }
    }

    /// Takes words, because gcc would put whole values on the stack before it tries the fast path.
    [[gnu::cold, gnu::noinline]] Value apply_to_words(RuleId operation, Word left, Word left_tag,
                                                      Word right, Word right_tag) {
        return apply_slow_path(operation, {left, left_tag}, {right, right_tag});
    }
    Value apply_slow_path(RuleId operation, Value left, Value right);
    [[gnu::cold]] bool holds_slow_path(Value condition);
    std::optional<Value> on_addresses(RuleId operation, Value left, Value right);
    Value on_numbers(RuleId operation, Value left, Value right);
    Value dispute_block_choice(RuleId operation, Value left, Value right, Value result);
    [[nodiscard]] bool is_empty_block(Value address) const;
    void check_division(Value left, Value right);
    Value shift(RuleId operation, Value left, Value right);
    std::uint32_t shift_dispute(RuleId operation, Value left, Word count, Word ours, Word theirs);
    [[nodiscard]] bool is_never_null(Value address) const;
    [[nodiscard]] bool are_distinct(Value left, Value right) const;

    Monitor& monitor_;
    const Memory& memory_;
};

}  // namespace pmc::oracle
