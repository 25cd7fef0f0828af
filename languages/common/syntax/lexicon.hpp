// A lexer for any language with C's comments and identifiers. A Lexicon lists the language's
// keywords and punctuators.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "syntax/lexer.hpp"

namespace pmc::languages {

using syntax::Token;

struct Lexicon {
    enum class Comments : std::uint8_t { Flat, Nested };
    /// A Floating number may have a point and a signed exponent.
    enum class Numbers : std::uint8_t { Whole, Floating };

    /// Both are lists separated by spaces.
    std::string_view keywords;
    std::string_view punctuators;
    Comments comments = Comments::Flat;
    Numbers numbers = Numbers::Whole;
};

struct Lexed {
    /// Text that forms no token becomes an Invalid token. The last token is End.
    std::vector<Token> tokens;
    std::vector<Span> comments;
};

/// The tokens point into `text`, and their spans start at `offset`.
Lexed lex(std::string_view text, const Lexicon& lexicon, std::uint32_t offset = 0);

}  // namespace pmc::languages
