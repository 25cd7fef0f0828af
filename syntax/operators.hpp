// How operators are written and how tightly they bind.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "syntax/tree.hpp"

namespace pmc::syntax {

enum class Precedence : std::uint8_t {
    Comma,
    Assignment,
    Conditional,
    LogicalOr,
    LogicalAnd,
    Or,
    Xor,
    And,
    Equality,
    Relation,
    Shift,
    Sum,
    Product,
    Prefix,
    Postfix
};

struct BinarySyntax {
    std::string_view spelling;
    Precedence precedence;
    /// The lowest precedence of each operand that the course's parser reads without parentheses.
    /// For shifts, `^` and `|`, these are higher than in C.
    Precedence left;
    Precedence right;
};

const BinarySyntax& syntax_of(BinaryOp op);
std::optional<BinaryOp> infix_operator(std::string_view text);
std::optional<UnaryOp> prefix_operator(std::string_view text);

constexpr bool is_postfix(UnaryOp op) { return op >= UnaryOp::PostIncrement; }
constexpr bool is_increment(UnaryOp op) { return op >= UnaryOp::PreIncrement; }
constexpr bool is_arithmetic(BinaryOp op) { return op <= BinaryOp::Xor; }
constexpr bool is_bitwise(BinaryOp op) { return op >= BinaryOp::ShiftLeft && op <= BinaryOp::Xor; }
constexpr bool is_comparison(BinaryOp op) {
    return op >= BinaryOp::Less && op <= BinaryOp::NotEqual;
}

/// The course's parser keeps a literal in 63 bits.
constexpr bool fits_a_literal(std::int64_t value) {
    return value >= 0 && value < std::int64_t{1} << 62;
}

}  // namespace pmc::syntax
