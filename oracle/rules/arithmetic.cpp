// The slow path of the operators. Start at `apply_slow_path`.
//
// An operation on addresses has a known result only if that result is the same wherever the blocks
// lie (`on_addresses`). Otherwise the address counts as a wholly unknown number. For numbers, a
// known-bits analysis (`varying_bits`) works out which bits of the result the uncertain bits of the
// operands can affect. It runs once for the unknown bits, and once more with the disputed bits.
// Division and shifts also check for their undefined and disputed cases.
#include "oracle/rules/arithmetic.hpp"

#include <algorithm>
#include <bit>

#include "oracle/libc/unspecified.hpp"
#include "oracle/rules/interval.hpp"

namespace pmc::oracle {
namespace {

/// The set of words that equal `bits` except where `open` is set.
struct Pattern {
    Pattern(Word any_bits, Word open_bits) : bits(any_bits & ~open_bits), open(open_bits) {}

    [[nodiscard]] Word ones() const { return bits | open; }
    [[nodiscard]] bool admits(Word word) const { return (word & ~open) == bits; }
    [[nodiscard]] std::int64_t least() const { return as_signed(bits | (open & sign_bit)); }
    [[nodiscard]] std::int64_t greatest() const { return as_signed(bits | (open & ~sign_bit)); }

    Word bits;
    Word open;
};

Word from_bit(int position) { return position >= 64 ? 0 : all_bits << position; }

/// The bits of the result that can vary when the operands range over their patterns.
Word varying_bits(RuleId operation, Pattern left, Pattern right) {
    const Word open = left.open | right.open;
    if (open == 0) return 0;
    switch (operation) {
    case RuleId::And: return open & left.ones() & right.ones();
    case RuleId::Ior: return open & ~left.bits & ~right.bits;
    case RuleId::Xor: return open;
    // A carry is fixed where the smallest and the largest operands agree on it.
    case RuleId::Add: return open | ((left.bits + right.bits) ^ (left.ones() + right.ones()));
    case RuleId::Sub: return open | ((left.bits - right.ones()) ^ (left.ones() - right.bits));
    case RuleId::Mul:
        return from_bit(std::min(std::countr_zero(left.open) + std::countr_zero(right.ones()),
                                 std::countr_zero(right.open) + std::countr_zero(left.ones())));
    case RuleId::Shl:
    case RuleId::Shr: return right.open != 0 ? all_bits : compute(operation, left.open, right.bits);
    case RuleId::EqTrue: return ((left.bits ^ right.bits) & ~open) != 0 ? 0 : 1;
    case RuleId::LtTrue:
        return left.greatest() < right.least() || left.least() >= right.greatest() ? 0 : 1;
    case RuleId::LeTrue:
        return left.greatest() <= right.least() || left.least() > right.greatest() ? 0 : 1;
    default: return all_bits;
    }
}

/// Uses interval arithmetic to set the bounds of a result, and to clear the disputed bits that
/// cannot vary within them.
void narrow(Uncertainty& result, RuleId operation, Word left, const Uncertainty& first, Word right,
            const Uncertainty& second) {
    const auto readings = [](Word bits, const Uncertainty& uncertainty) {
        const Pattern pattern(bits, uncertainty.uncertain_bits());
        return uncertainty.bounds ? interval_of(*uncertainty.bounds)
                                  : Interval{pattern.least(), pattern.greatest()};
    };
    const auto results = results_of(operation, readings(left, first), readings(right, second));
    if (!results) return;
    result.bounds = bounds_of(*results);
    if (result.bounds) result.disputed &= result.bounds->varying_bits();
    if (results->low == results->high) result.disputed = 0;
}

bool is_neutral(RuleId operation, Value operand) {
    if (!operand.is_plain()) return false;
    switch (operation) {
    case RuleId::Mul:
    case RuleId::Div: return operand.bits == 1;
    case RuleId::And: return operand.bits == all_bits;
    case RuleId::Ior:
    case RuleId::Xor:
    case RuleId::Shl:
    case RuleId::Shr: return operand.bits == 0;
    default: return false;
    }
}

/// Whether the offset is small enough that the address cannot wrap around, wherever a real machine
/// puts the block.
bool is_near(Value address) {
    constexpr std::int64_t reach = std::int64_t{1} << 60;
    return as_signed(address.bits) > -reach && as_signed(address.bits) < reach;
}

Value offset_of(Value address) { return {address.bits, address.uncertainty_index()}; }

}  // namespace

Value Arithmetic::apply_slow_path(RuleId operation, Value left, Value right) {
    if (left.is_address() || right.is_address()) {
        if (const auto result = on_addresses(operation, left, right))
            return dispute_block_choice(operation, left, right, *result);
        if (left.is_address()) left = Value::unknown(Cause::Address);
        if (right.is_address()) right = Value::unknown(Cause::Address);
    }
    if (operation == RuleId::Shl || operation == RuleId::Shr) return shift(operation, left, right);
    if (operation == RuleId::Div || operation == RuleId::Mod) check_division(left, right);
    return on_numbers(operation, left, right);
}

Value Arithmetic::on_numbers(RuleId operation, Value left, Value right) {
    const Word bits = compute(operation, left.bits, right.bits);
    if (left.is_plain() && right.is_plain()) return {bits, 0};
    const Uncertainty& first = monitor_.uncertainties.of(left);
    const Uncertainty& second = monitor_.uncertainties.of(right);
    const Word unknown =
        varying_bits(operation, {left.bits, first.unknown}, {right.bits, second.unknown});
    const Word disputed = (first.disputed | second.disputed) == 0
                              ? 0
                              : varying_bits(operation, {left.bits, first.uncertain_bits()},
                                             {right.bits, second.uncertain_bits()});
    Uncertainty uncertainty = derive_uncertainty(unknown, disputed, first, second);
    if ((first.bounds || second.bounds) && (first.unknown | second.unknown) == 0)
        narrow(uncertainty, operation, left.bits, first, right.bits, second);
    return monitor_.uncertainties.make(bits, uncertainty);
}

/// Disputes the result of an operation on addresses if another libc could have given NULL for an
/// empty block, or swapped two interchangeable blocks.
Value Arithmetic::dispute_block_choice(RuleId operation, Value left, Value right, Value result) {
    if (result.is_address()) return result;
    const Word mask = operation == RuleId::Sub ? all_bits : 1;
    if (!left.is_address() || !right.is_address()) {
        if (!is_empty_block(left) && !is_empty_block(right)) return result;
        return monitor_.uncertainties.disputed(result, mask,
                                               monitor_.dispute(unspecified::empty_block, ""));
    }
    const Block* first = memory_.find(left);
    const Block* second = memory_.find(right);
    if (first == nullptr || second == nullptr || !first->swap_dispute || !second->swap_dispute)
        return result;
    return monitor_.uncertainties.disputed(result, mask, *first->swap_dispute);
}

bool Arithmetic::is_empty_block(Value address) const {
    const Block* block = memory_.find(address);
    return block != nullptr && block->may_be_null();
}

/// Returns the result if it is the same wherever the blocks lie, and nothing otherwise.
std::optional<Value> Arithmetic::on_addresses(RuleId operation, Value left, Value right) {
    const bool commutes = operation == RuleId::Add || operation == RuleId::Mul ||
                          operation == RuleId::And || operation == RuleId::Ior ||
                          operation == RuleId::Xor || operation == RuleId::EqTrue;
    if (commutes && !left.is_address()) std::swap(left, right);
    if (!left.is_address()) return std::nullopt;
    if (is_neutral(operation, right)) return left;

    if (left.block() == right.block()) {
        const bool orders = operation == RuleId::LtTrue || operation == RuleId::LeTrue;
        if (operation == RuleId::Sub || operation == RuleId::EqTrue ||
            (orders && is_near(left) && is_near(right))) {
            return on_numbers(operation, offset_of(left), offset_of(right));
        }
    } else if (operation == RuleId::EqTrue) {
        if (right.is_address() ? are_distinct(left, right)
                               : right.bits == 0 && is_never_null(left)) {
            const Uncertainty& first = monitor_.uncertainties.of_offset(left);
            const Uncertainty& second = monitor_.uncertainties.of_offset(right);
            if (second.unknown != 0) return std::nullopt;
            if (first.candidates && right.is_null()) return Value{};
            const Word disputed = (first.disputed | second.disputed) != 0 ? 1 : 0;
            return monitor_.uncertainties.make(0, derive_uncertainty(0, disputed, first, second));
        }
    } else if ((operation == RuleId::Add || operation == RuleId::Sub) && !right.is_address()) {
        if (right.is_plain() && monitor_.uncertainties.of_offset(left).candidates)
            return Value{compute(operation, left.bits, right.bits), left.tag};
        const Value offset = on_numbers(operation, offset_of(left), right);
        const Uncertainty& uncertainty = monitor_.uncertainties.of(offset);
        if (uncertainty.unknown != 0) return Value::unknown(uncertainty.cause);
        return Value{offset.bits, left.block() | offset.tag};
    }
    return std::nullopt;
}

bool Arithmetic::is_never_null(Value address) const {
    const Block* block = memory_.find(address);
    return address.bits <= (block != nullptr ? block->size : 0);
}

bool Arithmetic::are_distinct(Value left, Value right) const {
    const Block* first = memory_.find(left);
    const Block* second = memory_.find(right);
    // A dead block's address can be reused, and one block can start where another ends.
    const auto is_inside = [](const Block* block, Value address) {
        return block != nullptr && block->live && address.bits < block->size;
    };
    if (!is_inside(first, left) || !is_inside(second, right)) return false;
    if (first->origin.kind != second->origin.kind) return true;
    switch (first->origin.kind) {
    // Linkers merge equal literals, and a literal with the end of a longer one.
    case Storage::Literal: return memory_.literal_text(left) != memory_.literal_text(right);
    // libc exports some functions under several names.
    case Storage::LibcFunction: return false;
    default: return true;
    }
}

bool Arithmetic::holds_slow_path(Value condition) {
    constexpr std::string_view what = "the condition";
    if (condition.is_address() && is_never_null(condition)) {
        const Uncertainty& offset = monitor_.uncertainties.of_offset(condition);
        if (!offset.candidates) monitor_.require(offset, all_bits, what);
        if (is_empty_block(condition))
            monitor_.depend_on(monitor_.dispute(unspecified::empty_block, ""), what);
        return true;
    }
    const Uncertainty uncertainty = monitor_.uncertainties.of(condition);
    const Word bits = condition.bits & ~uncertainty.unknown;
    if ((bits & ~uncertainty.disputed) != 0 ||
        (uncertainty.bounds && !uncertainty.bounds->signs.zero))
        return true;
    // If our reading has a 1 among the disputed bits, it is true whatever the unknown bits are.
    monitor_.require(uncertainty, bits != 0 ? uncertainty.disputed : all_bits, what);
    return bits != 0;
}

void Arithmetic::check_division(Value left, Value right) {
    const Uncertainty dividend = monitor_.uncertainties.of(left);
    const Uncertainty divisor = monitor_.uncertainties.of(right);
    const Pattern divisors(right.bits, divisor.uncertain_bits());
    if (divisors.admits(0)) {
        monitor_.require(divisor, all_bits, "the divisor");
        if (right.bits == 0) monitor_.undefined("division by zero", "v₂ ≠ 0");
    }
    if (divisors.admits(all_bits) &&
        Pattern(left.bits, dividend.uncertain_bits()).admits(sign_bit)) {
        monitor_.require(divisor, all_bits, "the divisor");
        monitor_.require(dividend, all_bits, "whether the division overflows");
        if (left.bits == sign_bit && right.bits == all_bits) {
            monitor_.undefined("the most negative word is divided by -1", "v₁ div v₂ ∈ ℤ₆₄");
        }
    }
}

Value Arithmetic::shift(RuleId operation, Value left, Value right) {
    if (monitor_.require(right, sign_bit, "the shift count") != 0) {
        monitor_.undefined(
            "the shift count " + std::to_string(as_signed(right.bits)) + " is negative", "v₂ ≥ 0");
    }
    const Value ours = on_numbers(operation, left, right);
    if (!right.is_plain()) return ours;

    const Word count = right.bits;
    const Uncertainty operand = monitor_.uncertainties.of(left);
    const bool may_be_negative = ((left.bits | operand.disputed) & sign_bit) != 0;
    Word theirs = ours.bits;
    Word differing = 0;
    if (count >= 64) {
        // In the printed rule, every bit is shifted out. Rounding down turns a negative number into
        // -1.
        theirs = 0;
        const bool all_differ =
            monitor_.strict() || !left.is_plain() || (operation == RuleId::Shr && may_be_negative);
        differing = all_differ ? all_bits : ours.bits;
    } else if (operation == RuleId::Shr && may_be_negative &&
               ((left.bits | operand.uncertain_bits()) & ~(all_bits << count)) != 0) {
        // Rounding toward zero gives a result that is greater by 1.
        theirs = ours.bits + 1;
        const Pattern rounded(ours.bits, monitor_.uncertainties.of(ours).uncertain_bits());
        differing = (ours.bits ^ theirs) | varying_bits(RuleId::Add, rounded, {0, 1});
    }
    Uncertainty uncertainty = monitor_.uncertainties.of(ours);
    differing &= ~uncertainty.unknown;
    if (differing == 0) return ours;
    uncertainty.disputed |= differing;
    uncertainty.dispute = shift_dispute(operation, left, count, ours.bits, theirs);
    return monitor_.uncertainties.make(ours.bits, uncertainty);
}

std::uint32_t Arithmetic::shift_dispute(RuleId operation, Value left, Word count, Word ours,
                                        Word theirs) {
    Term& site = *monitor_.site;
    if (const auto shared = monitor_.shared_dispute(site)) return *shared;
    const bool detailed = Monitor::wants_details(site) && left.is_plain();
    const auto reading = [&](const char* name, Word result) {
        if (!detailed) return std::string(name);
        return std::string(name) + ": " + std::to_string(as_signed(left.bits)) +
               (operation == RuleId::Shl ? " << " : " >> ") + std::to_string(count) + " is " +
               std::to_string(as_signed(result));
    };
    if (count >= 64) {
        return monitor_.dispute(site, site.span, "a shift count of 64 or more",
                                {reading("the count is taken modulo 64", ours),
                                 reading("every bit is shifted out", theirs)});
    }
    return monitor_.dispute(
        site, site.span, "`>>` of a negative number leaves a remainder",
        {reading("it rounds down", ours), reading("it rounds toward zero", theirs)});
}

Value Arithmetic::as_int(Value value) {
    const auto extend = [](Word word) {
        return static_cast<Word>(std::int64_t{static_cast<std::int32_t>(word)});
    };
    if (value.is_plain()) return {extend(value.bits), 0};
    Uncertainty uncertainty = monitor_.uncertainties.of(value);
    uncertainty.unknown = extend(uncertainty.unknown);
    uncertainty.disputed = extend(uncertainty.disputed);
    if (uncertainty.bounds && uncertainty.bounds->width > Bounds::int_width)
        uncertainty.bounds.reset();
    return monitor_.uncertainties.make(extend(value.bits), uncertainty);
}

}  // namespace pmc::oracle
