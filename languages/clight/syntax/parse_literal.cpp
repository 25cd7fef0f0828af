// Parses integer, floating-point and character literals, and NULL.

#include <fmt/format.h>

#include <charconv>

#include "languages/clight/syntax/parser.hpp"
#include "support/text/text.hpp"

namespace pmc::languages::clight {
namespace {

struct Literal {
    decltype(Expr::node) node;
    const Type* type = nullptr;
};

/// Parses a number, or returns nothing unless all of `digits` belongs to it.
template <typename Number, typename Format>
std::optional<Number> parse_number(std::string_view digits, Format format) {
    Number number{};
    const auto read = std::from_chars(digits.begin(), digits.end(), number, format);
    return read.ec == std::errc() && read.ptr == digits.end() ? std::optional(number)
                                                              : std::nullopt;
}

bool drop_suffix(std::string_view& text, std::string_view letters) {
    const bool is_there = letters.find(text.back()) != std::string_view::npos;
    if (is_there) text.remove_suffix(1);
    return is_there;
}

std::optional<Literal> floating(std::string_view text, std::chars_format format) {
    if (drop_suffix(text, "fF")) {
        const auto value = parse_number<float>(text, format);
        if (!value) return std::nullopt;
        return Literal{FloatLiteral{static_cast<double>(*value)}, float_type(4)};
    }
    const auto value = parse_number<double>(text, format);
    if (!value) return std::nullopt;
    return Literal{FloatLiteral{*value}, float_type(8)};
}

std::optional<Literal> numeral(std::string_view text) {
    const bool is_hexadecimal =
        text.size() > 2 && (text.starts_with("0x") || text.starts_with("0X"));
    if (is_hexadecimal) text.remove_prefix(2);
    if (text.find_first_of(is_hexadecimal ? "pP" : ".eE") != std::string_view::npos)
        return floating(text, is_hexadecimal ? std::chars_format::hex : std::chars_format::general);
    const int base = is_hexadecimal ? 16 : text[0] == '0' ? 8 : 10;
    const bool has_suffix = drop_suffix(text, "uU");
    const auto bits = parse_number<std::uint32_t>(text, base);
    if (!bits) return std::nullopt;
    return Literal{IntLiteral{*bits}, integer_type(4, has_suffix || *bits >= 1U << 31)};
}

std::optional<Literal> character(std::string_view text) {
    constexpr std::string_view escapes = "abfnrtv\\'\"?";
    constexpr std::string_view escaped = "\a\b\f\n\r\t\v\\'\"?";
    text = text.substr(1, text.size() - 2);
    std::optional<std::uint8_t> byte;
    if (text.size() == 1) {
        byte = static_cast<std::uint8_t>(text[0]);
    } else if (text.size() == 2 && text[0] == '\\' && escapes.find(text[1]) < escapes.size()) {
        byte = static_cast<std::uint8_t>(escaped[escapes.find(text[1])]);
    } else if (text.starts_with('\\')) {
        byte = text[1] == 'x' ? parse_number<std::uint8_t>(text.substr(2), 16)
                              : parse_number<std::uint8_t>(text.substr(1), 8);
    }
    if (!byte) return std::nullopt;
    return Literal{IntLiteral{*byte < 0x80 ? *byte : *byte | ~0xFFU}, int_type()};
}

}  // namespace

const Expr* Parser::literal() {
    const Token& token = take();
    if (token.text == "NULL")
        return typing_.cast(typing_.number(0, token.span), unit_.types.pointer_to(void_type()),
                            token.span);
    const bool is_number = token.kind == Token::Kind::Number;
    const std::optional<Literal> read = is_number ? numeral(token.text) : character(token.text);
    if (!read)
        fail(token.span, fmt::format("{} is no {}", abbreviate(printable(token.text), 30),
                                     is_number ? "32-bit integer, float or double" : "character"));
    if (read->type != int_type()) feature(spelled(*read->type));
    return typing_.make(read->node, read->type, token.span);
}

}  // namespace pmc::languages::clight
