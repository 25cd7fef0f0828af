#include "languages/clight/oracle/operators.hpp"

#include <fmt/format.h>

#include <cmath>
#include <limits>

#include "languages/common/oracle/recorder.hpp"
#include "support/match.hpp"

namespace pmc::languages::clight {
namespace {

Value truth_value(bool truth) { return Value::of_word(truth ? 1 : 0); }

template <typename Number>
Value compared(Op op, Number left, Number right) {
    switch (op) {
    case Op::Less: return truth_value(left < right);
    case Op::AtMost: return truth_value(left <= right);
    case Op::Greater: return truth_value(left > right);
    case Op::AtLeast: return truth_value(left >= right);
    default: return truth_value((left == right) == (op == Op::Equal));
    }
}

Value rounded(double real, const Type& type) {
    return Value::of_real(type.size == 4 ? static_cast<double>(static_cast<float>(real)) : real);
}

// A double has more than twice a float's digits, so rounding twice gives the float's own result.
Value on_reals(Op op, double left, double right, const Type& type) {
    if (compares(op)) return compared(op, left, right);
    return rounded(op == Op::Plus    ? left + right
                   : op == Op::Minus ? left - right
                   : op == Op::Times ? left * right
                                     : left / right,
                   type);
}

std::int64_t widened(Value value, bool as_unsigned) {
    return as_unsigned ? std::int64_t{value.word()} : std::int64_t{value.integer()};
}

std::int64_t on_integers(Op op, std::int64_t left, std::int64_t right) {
    if (op == Op::Divide || op == Op::Modulo) {
        if (right == 0) undefined("division by zero");
        if (left == std::numeric_limits<std::int32_t>::min() && right == -1)
            undefined("the most negative number is divided by -1");
    }
    if (shifts(op) && (right < 0 || right > 31))
        undefined(fmt::format("the shift count {} is not from 0 to 31", right));
    switch (op) {
    case Op::Times:
        return static_cast<std::uint32_t>(left) * std::int64_t{static_cast<std::int32_t>(right)};
    case Op::Divide: return left / right;
    case Op::Modulo: return left % right;
    case Op::Plus: return left + right;
    case Op::Minus: return left - right;
    case Op::Left: return left << right;
    case Op::Right: return left >> right;
    case Op::BitAnd: return left & right;
    case Op::BitXor: return left ^ right;
    default: return left | right;
    }
}

Value pointers_compared(Op op, Value left, Value right) {
    if (left.is(Value::Kind::Int) && right.is(Value::Kind::Int))
        return compared(op, left.word(), right.word());
    if (left.is(Value::Kind::Pointer) && right.points_into(left.pointer()))
        return compared(op, left.integer(), right.integer());
    if (op != Op::Equal && op != Op::Unequal)
        undefined("pointers into different objects have no order");
    for (const Value side : {left, right}) {
        if (side.is(Value::Kind::Int) && side.word() != 0)
            undefined("a pointer is compared with a number other than 0");
    }
    return truth_value(op == Op::Unequal);
}

Value on_pointers(const Binary& binary, Value left, Value right) {
    const Type& type = *binary.left->type;
    if (compares(binary.op)) return pointers_compared(binary.op, left, right);
    if (binary.left->type == binary.right->type) {
        if (!left.is(Value::Kind::Pointer) || !right.points_into(left.pointer()))
            undefined("pointers into different objects have no difference");
        const std::int64_t bytes = std::int64_t{left.integer()} - right.integer();
        return Value::of_word(static_cast<std::uint32_t>(bytes / type.stride()));
    }
    const Value base = type.is(Type::Kind::Pointer) ? left : right;
    if (!base.is(Value::Kind::Pointer)) undefined("arithmetic on a pointer to no object");
    Pointer moved = base.pointer();
    moved.offset = static_cast<std::int32_t>(moved.offset + displacement(binary, left, right));
    return Value::of(moved);
}

std::uint32_t truncated(double real, const Type& type) {
    constexpr double half = 2147483648.0;
    const double whole = std::trunc(real);
    const double least = &type == unsigned_type() ? 0 : -half;
    if (std::isnan(whole) || whole < least || whole >= least + 2 * half)
        undefined(fmt::format("{} does not fit a 32-bit integer", real));
    return static_cast<std::uint32_t>(static_cast<std::int64_t>(whole));
}

Value folded(const Expr& expr) {
    return match(
        expr.node, [](IntLiteral it) { return Value::of_word(it.bits); },
        [](FloatLiteral it) { return Value::of_real(it.value); },
        [](Sizeof it) { return Value::of_word(it.measured->size); },
        [](Unary it) { return apply(it.sign, folded(*it.operand)); },
        [](Binary it) { return apply(it, folded(*it.left), folded(*it.right)); },
        [&](Cast it) { return cast(folded(*it.operand), *it.operand->type, *expr.type); },
        [](Logical it) { return folded(*it.unfolded); },
        [](Conditional it) {
            return folded(is_true(folded(*it.condition)) ? *it.then : *it.otherwise);
        },
        [](const auto&) { return Value{}; });
}

}  // namespace

void undefined(std::string reason) { throw Stuck{Outcome::Undefined, {std::move(reason)}}; }

void require_defined(Value value, std::string_view use) {
    if (value.is(Value::Kind::Undef)) undefined(fmt::format("undef is {}", use));
    if (value.is(Value::Kind::Dangling))
        undefined(fmt::format("a pointer to a variable of a call that has ended is {}", use));
}

bool is_true(Value value) {
    require_defined(value, "tested");
    if (value.is(Value::Kind::Float)) return value.real() != 0;
    return value.is(Value::Kind::Pointer) || value.word() != 0;
}

std::uint32_t narrowed(std::uint32_t word, const Type& type) {
    if (type.size >= 4) return word;
    const std::uint32_t spare = 32 - 8 * type.size;
    word <<= spare;
    return type.is_unsigned ? word >> spare
                            : static_cast<std::uint32_t>(static_cast<std::int32_t>(word) >> spare);
}

Value cast(Value value, const Type& from, const Type& to) {
    require_defined(value, "cast");
    if (to.is(Type::Kind::Pointer)) return value;
    if (value.is(Value::Kind::Pointer))
        throw Stuck{Outcome::Unsupported,
                    {"an address is cast to an integer, which on x86-64 cannot hold it"}};
    const bool is_real = value.is(Value::Kind::Float);
    if (to.is(Type::Kind::Float))
        return rounded(
            is_real ? value.real() : static_cast<double>(widened(value, from.is_unsigned)), to);
    return Value::of_word(narrowed(is_real ? truncated(value.real(), to) : value.word(), to));
}

Value apply(Unary::Sign sign, Value operand) {
    if (sign == Unary::Sign::Not) return truth_value(!is_true(operand));
    require_defined(operand, "an operand");
    if (operand.is(Value::Kind::Float)) return Value::of_real(-operand.real());
    return Value::of_word(sign == Unary::Sign::Invert ? ~operand.word() : 0 - operand.word());
}

std::int64_t displacement(const Binary& binary, Value left, Value right) {
    const bool is_on_left = binary.left->type->is(Type::Kind::Pointer);
    const std::int64_t bytes = std::int64_t{(is_on_left ? right : left).integer()} *
                               (is_on_left ? binary.left : binary.right)->type->stride();
    return binary.op == Op::Minus ? -bytes : bytes;
}

Value apply(const Binary& binary, Value left, Value right) {
    require_defined(left, "an operand");
    require_defined(right, "an operand");
    const Type& type = *binary.left->type;
    if (type.is(Type::Kind::Float)) return on_reals(binary.op, left.real(), right.real(), type);
    if (type.is(Type::Kind::Pointer) || binary.right->type->is(Type::Kind::Pointer))
        return on_pointers(binary, left, right);
    const std::int64_t wide_left = widened(left, is_unsigned(binary));
    const std::int64_t wide_right = widened(right, is_unsigned(binary));
    if (compares(binary.op)) return compared(binary.op, wide_left, wide_right);
    return Value::of_word(
        static_cast<std::uint32_t>(on_integers(binary.op, wide_left, wide_right)));
}

std::optional<Value> fold(const Expr& expr) try {
    const Value value = folded(expr);
    return value.is(Value::Kind::Undef) ? std::nullopt : std::optional(value);
} catch (const Stuck&) {
    return std::nullopt;
}

}  // namespace pmc::languages::clight
