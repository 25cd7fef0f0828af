// A hand-written lexer that takes the longest match. `lex` skips white space and comments, and
// `first_token` chooses the kind of token by its first byte.
#include "syntax/lexer.hpp"

#include <algorithm>
#include <array>
#include <optional>

#include "support/text/text.hpp"

namespace pmc::syntax {
namespace {

using TokenKind = Token::Kind;

constexpr auto keywords = std::to_array<std::string_view>(
    {"break", "case", "catch", "char", "continue", "default", "do", "else", "finally", "for", "if",
     "int", "long", "return", "switch", "throw", "try", "void", "while"});

constexpr auto foreign_keywords = std::to_array<std::string_view>(
    {"auto", "const", "double", "enum", "extern", "float", "goto", "register", "short", "signed",
     "sizeof", "static", "struct", "typedef", "union", "unsigned", "volatile"});

constexpr auto long_punctuators = std::to_array<std::string_view>(
    {"...", "<<=", ">>=", "+=", "-=", "*=", "/=", "%=", "&=", "^=", "|=",
     "<<",  ">>",  "++",  "--", "->", "&&", "||", "<=", ">=", "==", "!="});

constexpr std::string_view short_punctuators = ";{},:=()[].&|^!~+-*/%<>?#";

constexpr std::array<std::pair<std::string_view, std::string_view>, 5> digraphs{
    {{"<%", "{"}, {"%>", "}"}, {"<:", "["}, {":>", "]"}, {"%:", "#"}}};

constexpr bool is_digit(char byte) { return byte >= '0' && byte <= '9'; }

constexpr bool is_word_byte(char byte) {
    return byte == '_' || is_digit(byte) || (byte >= 'a' && byte <= 'z') ||
           (byte >= 'A' && byte <= 'Z');
}

constexpr bool is_space(char byte) { return byte == ' ' || (byte >= '\t' && byte <= '\r'); }

/// Whether the byte is a whole token that starts no longer one. Most punctuation is, and so needs
/// no table look-up.
constexpr bool stands_alone(char byte) {
    return byte == ';' || byte == ',' || byte == '(' || byte == ')' || byte == '[' || byte == ']' ||
           byte == '{' || byte == '}';
}

/// How many bytes of white space or of one comment `text` starts with.
std::size_t blank_length(std::string_view text) {
    if (is_space(text[0])) return 1;
    if (text[0] != '/') return 0;
    if (text.starts_with("//")) return std::min(text.find('\n'), text.size());
    const std::size_t end = text.starts_with("/*") ? text.find("*/", 2) : std::string_view::npos;
    return end == std::string_view::npos ? 0 : end + 2;
}

std::optional<std::string_view> digraph_meaning(std::string_view text) {
    if (text[0] != '<' && text[0] != '%' && text[0] != ':') return std::nullopt;
    for (const auto& [digraph, meaning] : digraphs) {
        if (text.starts_with(digraph)) return meaning;
    }
    return std::nullopt;
}

Token word_token(std::string_view text) {
    std::size_t length = 1;
    const bool number = is_digit(text[0]);
    while (length < text.size() &&
           (is_word_byte(text[length]) || (number && text[length] == '.'))) {
        ++length;
    }
    const std::string_view word = text.substr(0, length);
    const auto among = [&](const auto& words) {
        return length > 1 && std::any_of(words.begin(), words.end(), [&](std::string_view each) {
                   return each[0] == word[0] && each == word;
               });
    };
    if (number) return {TokenKind::Number, word};
    if (among(keywords)) return {TokenKind::Keyword, word};
    return {among(foreign_keywords) ? TokenKind::ForeignKeyword : TokenKind::Identifier, word};
}

Token quoted_token(std::string_view text) {
    std::size_t at = 1;
    for (; at < text.size() && text[at] != '\n'; at += text[at] == '\\' ? 2U : 1U) {
        if (text[at] != text[0]) continue;
        return {text[0] == '"' ? TokenKind::String : TokenKind::Character, text.substr(0, at + 1)};
    }
    return {TokenKind::Invalid, text.substr(0, at)};
}

Token first_token(std::string_view text) {
    if (stands_alone(text[0])) return {TokenKind::Punctuator, text.substr(0, 1)};
    if (is_word_byte(text[0])) return word_token(text);
    if (text[0] == '"' || text[0] == '\'') return quoted_token(text);
    if (text.starts_with("/*")) return {TokenKind::Invalid, text};
    if (text[0] == '=' && !text.starts_with("=="))
        return {TokenKind::Punctuator, text.substr(0, 1)};
    for (const std::string_view punctuator : long_punctuators) {
        if (text.size() > 1 && text[0] == punctuator[0] && text[1] == punctuator[1] &&
            text.starts_with(punctuator)) {
            return {TokenKind::Punctuator, punctuator};
        }
    }
    if (short_punctuators.find(text[0]) != std::string_view::npos) {
        return {TokenKind::Punctuator, text.substr(0, 1)};
    }
    return {TokenKind::Invalid, text.substr(0, text.size() - drop_characters(text, 1).size())};
}

}  // namespace

std::vector<Token> lex(std::string_view text, std::uint32_t offset) {
    std::vector<Token> tokens;
    // Cap the reservation, because a long text may be mostly comments.
    tokens.reserve(std::min<std::size_t>(text.size() / 2, 4096));
    while (!text.empty()) {
        std::size_t length = blank_length(text);
        if (length == 0) {
            Token token = first_token(text);
            length = token.text.size();
            if (const auto meaning = digraph_meaning(text)) {
                token.text = *meaning;
                length = 2;
            }
            token.span = {offset, offset + static_cast<std::uint32_t>(length)};
            tokens.push_back(token);
        }
        text.remove_prefix(length);
        offset += static_cast<std::uint32_t>(length);
    }
    return tokens;
}

}  // namespace pmc::syntax
