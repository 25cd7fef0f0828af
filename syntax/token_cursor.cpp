#include "syntax/token_cursor.hpp"

#include <fmt/format.h>

#include "support/text/stray_character.hpp"
#include "support/text/text.hpp"
#include "syntax/parse.hpp"

namespace pmc::syntax {
namespace {

std::string_view advice_on(std::string_view keyword) {
    if (keyword == "sizeof") return "every value takes 8 bytes";
    if (keyword == "struct" || keyword == "union") return "keep the fields in a block from malloc";
    if (keyword == "goto") return "use a loop or an exception";
    if (keyword == "enum" || keyword == "typedef") return "use #define";
    return "the types are int, long, char and void with any stars, and all mean a 64-bit word";
}

std::string describe_invalid(std::string_view text) {
    if (text.starts_with("/*")) return "this comment never ends";
    if (text[0] != '"' && text[0] != '\'') return describe_stray_character(text);
    std::string reason = fmt::format("the closing {} is missing on this line", text[0]);
    for (const std::string_view curly : {"\u201D", "\u201C", "\u2019"}) {
        if (text.find(curly) != std::string_view::npos) {
            return fmt::format("{}: {} is a typographic quote", reason, curly);
        }
    }
    return reason;
}

}  // namespace

const Token& TokenCursor::take() {
    const Token& token = peek();
    ++position_;
    return token;
}

void TokenCursor::fail_expecting_token(std::string_view text) const {
    fail_expecting(fmt::format("'{}'", text));
}

const Token& TokenCursor::expect_name(std::string_view what) {
    if (!at(Token::Kind::Identifier)) fail_expecting(what);
    return take();
}

Span TokenCursor::since(Span start) const {
    const std::size_t taken = std::clamp<std::size_t>(position_, 1, tokens_.size());
    return {start.begin, std::max(start.end, tokens_[taken - 1].span.end)};
}

void TokenCursor::fail(Span span, const std::string& reason) const {
    throw Rejection(input_.source->locate(span), reason);
}

void TokenCursor::fail_as_foreign(Span span, std::string_view construct,
                                  std::string_view advice) const {
    fail(span, fmt::format("{} is standard C that ±C lacks{}{}", construct,
                           advice.empty() ? "" : ": ", advice));
}

void TokenCursor::fail_if_foreign() const {
    const Token& token = peek();
    if (at(Token::Kind::ForeignKeyword)) {
        fail_as_foreign(token.span, fmt::format("'{}'", token.text), advice_on(token.text));
    }
    if (at(".") && peek(1).kind == Token::Kind::Number) {
        fail_as_foreign(token.span, "a floating-point number");
    }
    if (at(".") || at("->")) fail_as_foreign(token.span, "a struct member", advice_on("struct"));
}

void TokenCursor::fail_expecting(std::string_view wanted) const {
    const Token& token = peek();
    if (at(Token::Kind::Invalid)) fail(token.span, describe_invalid(token.text));
    fail_if_foreign();
    if (at(Token::Kind::End))
        fail(token.span, fmt::format("expected {}, but the file ends", wanted));
    const std::string reason =
        fmt::format("expected {} before '{}'", wanted, abbreviate(token.text, 30));
    if (wanted != "';'" || position_ == 0) fail(token.span, reason);
    // Report a missing semicolon at the end of the previous token, which may be on an earlier line.
    const std::uint32_t end = tokens_[position_ - 1].span.end;
    fail({end, end + 1}, reason);
}

void TokenCursor::push_down() {
    if (++deepest_ <= deepest_nesting) return;
    fail(peek().span, fmt::format("the nesting, or the chain of operators, is over the limit of {}",
                                  counted(deepest_nesting, "level")));
}

TokenCursor::Level::Level(TokenCursor& cursor) : cursor_(cursor), outer_deepest_(cursor.deepest_) {
    cursor.deepest_ = cursor.depth_++;
    cursor.push_down();
}

TokenCursor::Level::~Level() {
    --cursor_.depth_;
    cursor_.deepest_ = std::max(cursor_.deepest_, outer_deepest_);
}

}  // namespace pmc::syntax
