// Splits text into tokens. The lexer never fails. Malformed text becomes an Invalid token, which is
// reported only if it survives preprocessing and reaches the parser.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "support/text/source.hpp"

namespace pmc::syntax {

struct Token {
    enum class Kind : std::uint8_t {
        Identifier,
        Keyword,
        /// Reserved by standard C, with no meaning in ±C.
        ForeignKeyword,
        Number,
        Character,
        String,
        Punctuator,
        Invalid,
        End
    };
    Kind kind = Kind::End;
    /// For a digraph, this is the text of the token that it stands for.
    std::string_view text;
    Span span;
};

/// Returns the tokens, without an End token. `offset` is added to their spans.
std::vector<Token> lex(std::string_view text, std::uint32_t offset = 0);

}  // namespace pmc::syntax
