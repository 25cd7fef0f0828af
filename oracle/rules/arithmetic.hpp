// The operators on values. Plain numbers are handled in line; addresses, doubtful bits and the
// cases that have no rule or two readings go to Arithmetic.
#pragma once

#include <optional>

#include "oracle/judge.hpp"
#include "oracle/memory/memory.hpp"
#include "oracle/rules/rules.hpp"

namespace pmc::oracle {

/// A comparison goes by the name of its ⊤ rule. The operands must be ones that it has a rule for.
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
    Arithmetic(Judge& judge, const Memory& memory) : judge_(judge), memory_(memory) {}

    [[gnu::always_inline]] Value apply(RuleId operation, Value left, Value right, Term& site) {
        if (right.is_plain()) [[likely]] {
            const bool moves = operation == RuleId::Add || operation == RuleId::Sub;
            if (moves && left.shade() == 0)
                return {compute(operation, left.bits, right.bits), left.tag};
            if (left.is_plain() && is_ordinary(operation, left.bits, right.bits)) {
                return {compute(operation, left.bits, right.bits), 0};
            }
        }
        judge_.site = &site;
        return apply_carefully(operation, left, right);
    }

    /// vₐ + vᵢ × 8
    [[gnu::always_inline]] Value element(Value array, Value index, Term& site) {
        const Value offset = index.is_plain() ? Value{index.bits * word_bytes, 0}
                                              : apply(RuleId::Shl, index, Value::number(3), site);
        return apply(RuleId::Add, array, offset, site);
    }

    /// v ≠ 0, for a branch.
    [[gnu::always_inline]] bool holds(Value condition, Term& site) {
        if (condition.is_plain()) [[likely]]
            return condition.bits != 0;
        judge_.site = &site;
        return holds_carefully(condition);
    }

    /// The low half of a word, as C's `int`.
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

    Value apply_carefully(RuleId operation, Value left, Value right);
    bool holds_carefully(Value condition);
    std::optional<Value> on_addresses(RuleId operation, Value left, Value right);
    Value on_numbers(RuleId operation, Value left, Value right);
    Value heeding_blocks(RuleId operation, Value left, Value right, Value result);
    [[nodiscard]] bool is_empty_block(Value address) const;
    void check_division(Value left, Value right);
    Value shift(RuleId operation, Value left, Value right);
    std::uint32_t shift_dispute(RuleId operation, Value left, Word count, Word ours, Word theirs);
    [[nodiscard]] bool is_never_null(Value address) const;
    [[nodiscard]] bool are_distinct(Value left, Value right) const;

    Judge& judge_;
    const Memory& memory_;
};

}  // namespace pmc::oracle
