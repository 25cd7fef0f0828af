// The values of literals. Each keeps its spelling, unless the course's parser would misread it.
#pragma once

#include "syntax/token_cursor.hpp"
#include "syntax/tree.hpp"

namespace pmc::syntax {

/// constant: NUMBER | CHARACTER
Number parse_constant(TokenCursor& tokens);

/// string: STRING+
String parse_string(TokenCursor& tokens);

}  // namespace pmc::syntax
