#pragma once

#include <span>

#include "syntax/lexer.hpp"

namespace pmc::syntax {

/// cpp keeps lines but not columns. This gives each token of an expanded line the span of the
/// written token that it came from, or of the macro that made it. `written` is not empty.
void align_tokens(std::span<Token> expanded, std::span<const Token> written);

}  // namespace pmc::syntax
