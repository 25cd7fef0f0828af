// Prints a tree as ±C source.
#pragma once

#include <string>
#include <string_view>

#include "syntax/tree.hpp"

namespace pmc::syntax {

/// Returns text that the course's parser reads as this tree.
std::string print(const Program& program);
std::string print(const Stmt& statement);
std::string print(const Expr& expression);

/// Counts the lines that `print` would give, without printing the expressions.
std::size_t printed_lines(const Program& program);

std::string_view spelling(UnaryOp op);
std::string_view spelling(BinaryOp op);

}  // namespace pmc::syntax
