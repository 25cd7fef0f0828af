// The syntax of C's binary operators. Each language defines for itself what they compute.
#pragma once

#include <array>
#include <cstdint>

#include "support/enum_names.hpp"

namespace pmc::languages {

enum class Op : std::uint8_t {
    Times,
    Divide,
    Modulo,
    Plus,
    Minus,
    Left,
    Right,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Equal,
    Unequal,
    BitAnd,
    BitXor,
    BitOr,
    And,
    Or
};
inline constexpr auto op_signs = enum_names<Op>("*", "/", "%", "+", "-", "<<", ">>", "<", "<=", ">",
                                                ">=", "==", "!=", "&", "^", "|", "&&", "||");
/// An operator with a higher precedence binds more tightly. `?:` has precedence 0.
constexpr int precedence_of(Op op) {
    constexpr std::array table{10, 10, 10, 9, 9, 8, 8, 7, 7, 7, 7, 6, 6, 5, 4, 3, 2, 1};
    return table[static_cast<std::size_t>(op)];
}
constexpr bool compares(Op op) { return op >= Op::Less && op <= Op::Unequal; }
constexpr bool short_circuits(Op op) { return op >= Op::And; }
constexpr bool shifts(Op op) { return op == Op::Left || op == Op::Right; }

}  // namespace pmc::languages
