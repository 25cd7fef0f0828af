#include "syntax/parse_literal.hpp"

#include <fmt/format.h>

#include <array>
#include <cctype>
#include <charconv>

#include "support/text/text.hpp"
#include "syntax/operators.hpp"

namespace pmc::syntax {
namespace {

struct Unescaped {
    std::string bytes;
    bool portable = true;
};

Unescaped unescape(const TokenCursor& tokens, const Token& token) {
    constexpr std::string_view letters = "abfnrtv";
    constexpr std::string_view meanings = "\a\b\f\n\r\t\v";
    Unescaped result;
    std::string_view text = token.text.substr(1, token.text.size() - 2);
    while (!text.empty()) {
        if (text[0] != '\\') {
            result.bytes += text[0];
            text.remove_prefix(1);
            continue;
        }
        const bool hexadecimal = text[1] == 'x';
        const std::string_view digits = hexadecimal ? text.substr(2) : text.substr(1, 3);
        unsigned code = 0;
        const auto read = std::from_chars(digits.begin(), digits.end(), code, hexadecimal ? 16 : 8);
        if (read.ec == std::errc::invalid_argument) {
            const std::size_t letter = letters.find(text[1]);
            result.bytes += letter == std::string_view::npos ? text[1] : meanings[letter];
            // In a string, the course's lexer misreads `\f` and `\v` as the codes 14 and 13.
            if (token.kind == Token::Kind::String && (text[1] == 'f' || text[1] == 'v'))
                result.portable = false;
            text.remove_prefix(2);
            continue;
        }
        if (read.ec != std::errc() || code > 255) tokens.fail(token.span, "an escape is over 255");
        if (hexadecimal) result.portable = false;
        result.bytes += static_cast<char>(code);
        text.remove_prefix(static_cast<std::size_t>(read.ptr - text.begin()));
    }
    return result;
}

Number spelled(TokenCursor& tokens, std::int64_t value, std::string_view text, bool portable) {
    if (!portable) tokens.note_unportable();
    return {value, std::string(portable && text != std::to_string(value) ? text : "")};
}

Number character_constant(TokenCursor& tokens, const Token& token) {
    const Unescaped character = unescape(tokens, token);
    if (character.bytes.size() != 1) {
        tokens.fail(token.span, "a character constant holds exactly one byte");
    }
    return spelled(tokens, static_cast<unsigned char>(character.bytes[0]), token.text,
                   character.portable);
}

Number integer_constant(TokenCursor& tokens, const Token& token) {
    std::string text(token.text);
    for (char& byte : text) byte = static_cast<char>(std::tolower(byte));
    const int base = text.starts_with("0x") ? 16 : text.starts_with('0') ? 8 : 10;
    if (text.find('.') != std::string::npos ||
        (base == 10 && text.find('e') != std::string::npos)) {
        tokens.fail_as_foreign(token.span, "a floating-point number");
    }
    std::uint64_t value = 0;
    const char* const end = text.data() + text.size();
    const auto read = std::from_chars(text.data() + (base == 16 ? 2 : 0), end, value, base);
    if (read.ec == std::errc::result_out_of_range) {
        tokens.fail(token.span, "this number does not fit in 64 bits");
    }
    constexpr auto suffixes =
        std::to_array<std::string_view>({"", "u", "l", "ul", "ull", "lu", "ll", "llu"});
    constexpr std::ptrdiff_t portable_suffixes = 5;
    const auto* suffix =
        std::find(suffixes.begin(), suffixes.end(), std::string_view(read.ptr, end));
    if (read.ec != std::errc() || suffix == suffixes.end()) {
        const std::string_view kind = base == 16 ? "hexadecimal" : base == 8 ? "octal" : "decimal";
        tokens.fail(token.span,
                    fmt::format("'{}' is no {} number", abbreviate(token.text, 30), kind));
    }
    const auto word = static_cast<std::int64_t>(value);
    return spelled(tokens, word, token.text,
                   fits_a_literal(word) && suffix - suffixes.begin() < portable_suffixes);
}

}  // namespace

Number parse_constant(TokenCursor& tokens) {
    if (tokens.at(Token::Kind::Character)) return character_constant(tokens, tokens.take());
    if (!tokens.at(Token::Kind::Number)) tokens.fail_expecting("a number or a character");
    return integer_constant(tokens, tokens.take());
}

String parse_string(TokenCursor& tokens) {
    String string;
    bool portable = true;
    while (tokens.at(Token::Kind::String)) {
        const Token& token = tokens.take();
        const Unescaped piece = unescape(tokens, token);
        portable = portable && piece.portable;
        string.bytes += piece.bytes;
        string.spelling.append(string.spelling.empty() ? "" : " ").append(token.text);
    }
    if (!portable) tokens.note_unportable();
    if (!portable || string.spelling == quote(string.bytes)) string.spelling.clear();
    return string;
}

}  // namespace pmc::syntax
