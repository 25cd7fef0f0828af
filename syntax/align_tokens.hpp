// Recovers source positions for the tokens that come out of the C preprocessor.
#pragma once

#include <span>

#include "syntax/lexer.hpp"

namespace pmc::syntax {

/// cpp preserves lines but not columns. This gives each token of an expanded line the span of the
/// source token or macro call that it came from. `written` must not be empty.
void align_tokens(std::span<Token> expanded, std::span<const Token> written);

}  // namespace pmc::syntax
