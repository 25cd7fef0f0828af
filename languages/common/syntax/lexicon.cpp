// `lex` skips white space and comments, and takes the longest token at each position. It never
// fails: the parser reports an Invalid token when it reaches one.
#include "languages/common/syntax/lexicon.hpp"

#include <algorithm>
#include <cctype>

#include "support/text/text.hpp"

namespace pmc::languages {
namespace {

bool is_decimal_digit(char byte) { return byte >= '0' && byte <= '9'; }

bool is_in_a_word(char byte) {
    return byte == '_' || std::isalnum(static_cast<unsigned char>(byte)) != 0;
}

class Lexer {
  public:
    explicit Lexer(const Lexicon& lexicon)
        : lexicon_(lexicon),
          keywords_(split(lexicon.keywords, ' ')),
          punctuators_(split(lexicon.punctuators, ' ')) {}

    /// Returns the length of the comment at the start of `text`, or 0 if there is none or it is not
    /// closed.
    [[nodiscard]] std::size_t comment_length(std::string_view text) const {
        if (text.starts_with("//")) return std::min(text.find('\n'), text.size());
        if (!text.starts_with("/*")) return 0;
        std::size_t depth = 1;
        for (std::size_t at = 2; at + 1 < text.size(); ++at) {
            const std::string_view pair = text.substr(at, 2);
            if (pair == "*/") {
                if (--depth == 0) return at + 2;
                ++at;
            } else if (pair == "/*" && lexicon_.comments == Lexicon::Comments::Nested) {
                ++depth;
                ++at;
            }
        }
        return 0;
    }

    [[nodiscard]] Token first_token(std::string_view text) const {
        using enum Token::Kind;
        const bool floats = lexicon_.numbers == Lexicon::Numbers::Floating;
        if (is_decimal_digit(text[0]) ||
            (floats && text[0] == '.' && text.size() > 1 && is_decimal_digit(text[1])))
            return {Number, text.substr(0, number_length(text, floats))};
        if (is_in_a_word(text[0])) {
            const std::string_view word(text.begin(), std::ranges::find_if_not(text, is_in_a_word));
            return {std::ranges::count(keywords_, word) > 0 ? Keyword : Identifier, word};
        }
        if (text.starts_with("/*")) return {Invalid, text};
        if (text[0] == '"' || text[0] == '\'') return quoted(text);
        std::size_t length = 0;
        for (const std::string_view punctuator : punctuators_) {
            if (punctuator[0] == text[0] && text.starts_with(punctuator))
                length = std::max(length, punctuator.size());
        }
        if (length > 0) return {Punctuator, text.substr(0, length)};
        return {Invalid, text.substr(0, text.size() - drop_characters(text, 1).size())};
    }

  private:
    static std::size_t number_length(std::string_view text, bool floats) {
        const std::string_view exponents =
            text.starts_with("0x") || text.starts_with("0X") ? "pP" : "eE";
        std::size_t length = 1;
        for (; length < text.size(); ++length) {
            const char byte = text[length];
            const bool signs_exponent = (byte == '+' || byte == '-') &&
                                        exponents.find(text[length - 1]) != std::string_view::npos;
            if (!is_in_a_word(byte) && !(floats && (byte == '.' || signs_exponent))) break;
        }
        return length;
    }

    static Token quoted(std::string_view text) {
        for (std::size_t at = 1; at < text.size() && text[at] != '\n';
             at += text[at] == '\\' ? 2U : 1U) {
            if (text[at] != text[0]) continue;
            return {text[0] == '"' ? Token::Kind::String : Token::Kind::Character,
                    text.substr(0, at + 1)};
        }
        return {Token::Kind::Invalid, text.substr(0, 1)};
    }

    const Lexicon& lexicon_;
    std::vector<std::string_view> keywords_;
    std::vector<std::string_view> punctuators_;
};

}  // namespace

Lexed lex(std::string_view text, const Lexicon& lexicon, std::uint32_t offset) {
    const Lexer lexer(lexicon);
    Lexed lexed;
    const auto take = [&](std::size_t length) {
        const Span span{offset, offset + static_cast<std::uint32_t>(length)};
        text.remove_prefix(length);
        offset = span.end;
        return span;
    };
    while (!text.empty()) {
        if (text[0] == ' ' || (text[0] >= '\t' && text[0] <= '\r')) {
            take(1);
        } else if (const std::size_t length = lexer.comment_length(text); length > 0) {
            lexed.comments.push_back(take(length));
        } else {
            Token& token = lexed.tokens.emplace_back(lexer.first_token(text));
            token.span = take(token.text.size());
        }
    }
    const std::uint32_t end = lexed.tokens.empty() ? offset : lexed.tokens.back().span.end;
    lexed.tokens.push_back({.span = {end, end + 1}});
    return lexed;
}

}  // namespace pmc::languages
