// Parses number, character and string literals. A literal keeps its spelling for the printer,
// unless the course's parser would misread that spelling.
#pragma once

#include "syntax/token_cursor.hpp"
#include "syntax/tree.hpp"

namespace pmc::syntax {

/// constant: NUMBER | CHARACTER
Number parse_constant(TokenCursor& tokens);

/// string: STRING+
String parse_string(TokenCursor& tokens);

}  // namespace pmc::syntax
