// Evaluates the initialisers of globals at compile time, with wrapping 64-bit arithmetic.
#include <limits>

#include "backends/common.hpp"
#include "backends/native/generator.hpp"
#include "support/match.hpp"

namespace pmc::backends::native {

using namespace syntax;

namespace {

class Folder {
  public:
    explicit Folder(const Program& program) : program_(program) {}

    [[nodiscard]] std::int64_t value(const Expr& source) const {
        return match(
            source.node(), [](const Number& number) { return number.value; },
            [&](const Name& name) {
                if (name.binding.kind != Binding::Kind::Constant) not_constant(source.span);
                return predefined_constants()[name.binding.index].value;
            },
            [&](const Unary& node) { return unary(node, source.span); },
            [&](const Binary& node) { return binary(node, source.span); },
            [&](const Conditional& node) {
                return value(value(node.condition) != 0 ? node.if_true : node.if_false);
            },
            [&](const auto&) -> std::int64_t { not_constant(source.span); });
    }

  private:
    static std::uint64_t bits(std::int64_t value) { return static_cast<std::uint64_t>(value); }
    static std::int64_t wrap(std::uint64_t bits) { return static_cast<std::int64_t>(bits); }

    [[noreturn]] void not_constant(Span span) const {
        reject(program_, span, "a global's initialiser must be a constant expression or a string");
    }

    [[nodiscard]] std::int64_t unary(const Unary& node, Span span) const {
        switch (node.op) {
        case UnaryOp::Plus: return value(node.operand);
        case UnaryOp::Minus: return wrap(-bits(value(node.operand)));
        case UnaryOp::Complement: return ~value(node.operand);
        case UnaryOp::Not: return value(node.operand) == 0 ? 1 : 0;
        default: not_constant(span);
        }
    }

    [[nodiscard]] std::int64_t binary(const Binary& node, Span span) const {
        const std::int64_t left = value(node.left);
        if (node.op == BinaryOp::LogicalAnd) return left != 0 ? value(node.right) : 0;
        if (node.op == BinaryOp::LogicalOr) return left != 0 ? 1 : value(node.right);
        const std::int64_t right = value(node.right);
        switch (node.op) {
        case BinaryOp::Multiply: return wrap(bits(left) * bits(right));
        case BinaryOp::Divide: check_division(left, right, span); return left / right;
        case BinaryOp::Remainder: check_division(left, right, span); return left % right;
        case BinaryOp::Add: return wrap(bits(left) + bits(right));
        case BinaryOp::Subtract: return wrap(bits(left) - bits(right));
        case BinaryOp::ShiftLeft: return wrap(bits(left) << (right & 63));
        case BinaryOp::ShiftRight: return left >> (right & 63);
        case BinaryOp::And: return left & right;
        case BinaryOp::Or: return left | right;
        case BinaryOp::Xor: return left ^ right;
        case BinaryOp::Less: return left < right ? 1 : 0;
        case BinaryOp::LessEqual: return left <= right ? 1 : 0;
        case BinaryOp::Greater: return left > right ? 1 : 0;
        case BinaryOp::GreaterEqual: return left >= right ? 1 : 0;
        case BinaryOp::Equal: return left == right ? 1 : 0;
        case BinaryOp::NotEqual: return left != right ? 1 : 0;
        default: not_constant(span);
        }
    }

    void check_division(std::int64_t left, std::int64_t right, Span span) const {
        if (right == 0) reject(program_, span, "division by zero in a global's initialiser");
        if (right == -1 && left == std::numeric_limits<std::int64_t>::min()) {
            reject(program_, span, "division overflows in a global's initialiser");
        }
    }

    const Program& program_;
};

}  // namespace

std::int64_t fold(const Program& program, const Expr& source) {
    return Folder(program).value(source);
}

}  // namespace pmc::backends::native
