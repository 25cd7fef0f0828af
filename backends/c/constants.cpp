// Evaluates the initialisers of globals at translation time. A C compiler would accept most of them
// unchanged, but it may reject a division that is never reached, and it would not say which
// initialiser fails.
#include "backends/c/unit.hpp"
#include "backends/common.hpp"

namespace pmc::backends::c {

using namespace syntax;

namespace {

using Word = std::uint64_t;
constexpr Word sign_bit = Word{1} << 63;

bool is_negative(Word value) { return value >= sign_bit; }
Word negated_if(bool wanted, Word value) { return wanted ? -value : value; }
Word magnitude(Word value) { return negated_if(is_negative(value), value); }
Word truth(bool holds) { return holds ? 1 : 0; }
bool signed_less(Word left, Word right) { return (left ^ sign_bit) < (right ^ sign_bit); }

std::optional<Word> apply(UnaryOp op, Word operand) {
    switch (op) {
    case UnaryOp::Plus: return operand;
    case UnaryOp::Minus: return -operand;
    case UnaryOp::Complement: return ~operand;
    case UnaryOp::Not: return truth(operand == 0);
    default: return std::nullopt;
    }
}

std::optional<Word> apply(BinaryOp op, Word left, Word right) {
    const Word count = right % 64;
    switch (op) {
    case BinaryOp::Multiply: return left * right;
    case BinaryOp::Divide:
        return negated_if(is_negative(left ^ right), magnitude(left) / magnitude(right));
    case BinaryOp::Remainder:
        return negated_if(is_negative(left), magnitude(left) % magnitude(right));
    case BinaryOp::Add: return left + right;
    case BinaryOp::Subtract: return left - right;
    case BinaryOp::ShiftLeft: return left << count;
    case BinaryOp::ShiftRight: return is_negative(left) ? ~(~left >> count) : left >> count;
    case BinaryOp::And: return left & right;
    case BinaryOp::Or: return left | right;
    case BinaryOp::Xor: return left ^ right;
    case BinaryOp::Less: return truth(signed_less(left, right));
    case BinaryOp::LessEqual: return truth(!signed_less(right, left));
    case BinaryOp::Greater: return truth(signed_less(right, left));
    case BinaryOp::GreaterEqual: return truth(!signed_less(left, right));
    case BinaryOp::Equal: return truth(left == right);
    case BinaryOp::NotEqual: return truth(left != right);
    // The right operand is computed only if the left one has not decided the result.
    case BinaryOp::LogicalAnd:
    case BinaryOp::LogicalOr: return right;
    default: return std::nullopt;
    }
}

std::optional<Word> binary_value(const Program& program, const Binary& source, Span span) {
    const Word left = constant_value(program, source.left);
    if (source.op == BinaryOp::LogicalAnd && left == 0) return 0;
    if (source.op == BinaryOp::LogicalOr && left != 0) return 1;
    const Word right = constant_value(program, source.right);
    if (source.op == BinaryOp::Divide || source.op == BinaryOp::Remainder) {
        if (right == 0) reject(program, span, "division by zero in a global's initialiser");
        if (left == sign_bit && right == ~Word{0}) {
            reject(program, span, "division overflows in a global's initialiser");
        }
    }
    return apply(source.op, left, right);
}

}  // namespace

std::uint64_t constant_value(const Program& program, const Expr& source) {
    std::optional<Word> value;
    if (const auto* number = source.as<Number>()) {
        value = static_cast<Word>(number->value);
    } else if (const auto* name = source.as<Name>()) {
        if (name->binding.kind == Binding::Kind::Constant) {
            value = static_cast<Word>(predefined_constants()[name->binding.index].value);
        }
    } else if (const auto* unary = source.as<Unary>()) {
        value = apply(unary->op, constant_value(program, unary->operand));
    } else if (const auto* binary = source.as<Binary>()) {
        value = binary_value(program, *binary, source.span);
    } else if (const auto* choice = source.as<Conditional>()) {
        const bool holds = constant_value(program, choice->condition) != 0;
        value = constant_value(program, holds ? choice->if_true : choice->if_false);
    }
    if (value) return *value;
    reject(program, source.span,
           "a global's initialiser must be a constant expression or a string");
}

}  // namespace pmc::backends::c
