#pragma once

#include <string>
#include <string_view>

#include "syntax/tree.hpp"

namespace pmc::syntax {

/// Text that the course's parser reads as this tree.
std::string print(const Program& program);
std::string print(const Stmt& statement);
std::string print(const Expr& expression);

/// The number of lines that `print` gives, without making them.
std::size_t printed_lines(const Program& program);

std::string_view spelling(UnaryOp op);
std::string_view spelling(BinaryOp op);

}  // namespace pmc::syntax
