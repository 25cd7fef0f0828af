// The parser for expressions.
#pragma once

#include <optional>

#include "syntax/operators.hpp"
#include "syntax/token_cursor.hpp"
#include "syntax/tree.hpp"

namespace pmc::syntax {

/// Parses an expression whose operators bind at least as tightly as `loosest`.
Expr parse_expression(TokenCursor& tokens, Precedence loosest = Precedence::Comma);

std::optional<Type::Base> base_type(const Token& token);

}  // namespace pmc::syntax
