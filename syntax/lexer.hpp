// Splits text into tokens. It never fails: what is no token becomes an Invalid one, and is
// reported only if the preprocessor lets it reach the parser.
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
    /// A digraph has the text of what it stands for.
    std::string_view text;
    Span span;
};

/// Spans start at `offset`. There is no End token.
std::vector<Token> lex(std::string_view text, std::uint32_t offset = 0);

}  // namespace pmc::syntax
