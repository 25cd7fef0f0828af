// The parser's position in the tokens. The cursor also limits the depth of the tree, and words the
// syntax errors.
#pragma once

#include <algorithm>
#include <cstring>
#include <span>
#include <string>
#include <string_view>

#include "syntax/preprocess.hpp"

namespace pmc::syntax {

class TokenCursor {
  public:
    explicit TokenCursor(const Preprocessed& input) : input_(input), tokens_(input.tokens) {}
    TokenCursor(const TokenCursor&) = delete;
    TokenCursor& operator=(const TokenCursor&) = delete;
    virtual ~TokenCursor() = default;

    [[nodiscard, gnu::always_inline]] const Token& peek(std::size_t ahead = 0) const {
        return tokens_[position_ + ahead < tokens_.size() ? position_ + ahead : tokens_.size() - 1];
    }
    [[nodiscard, gnu::always_inline]] bool at(std::string_view text) const {
        const std::string_view next = peek().text;
        return next.size() == text.size() &&
               std::memcmp(next.data(), text.data(), text.size()) == 0;
    }
    [[nodiscard]] bool at(Token::Kind kind) const { return peek().kind == kind; }
    const Token& take();
    // These are in line, so that the comparison with a literal takes a few instructions.
    [[gnu::always_inline]] bool accept(std::string_view text) {
        const bool found = at(text);
        if (found) ++position_;
        return found;
    }
    [[gnu::always_inline]] void expect(std::string_view text) {
        if (!accept(text)) fail_expecting_token(text);
    }
    const Token& expect_name(std::string_view what);

    /// The span from `start` to the last token taken.
    [[nodiscard]] Span since(Span start) const;

    [[noreturn]] void fail(Span span, const std::string& reason) const;
    /// Reports what is wrong with the next token itself, or else that `wanted` was expected.
    [[noreturn]] void fail_expecting(std::string_view wanted) const;
    /// Reports a construct of standard C that ±C lacks.
    [[noreturn]] void fail_as_foreign(Span span, std::string_view construct,
                                      std::string_view advice = {}) const;

    /// Records a form that C allows and the course's parser misreads.
    void note_unportable() { portable_ = false; }
    [[nodiscard]] bool portable() const { return portable_; }

    /// Counts one level of nesting until the end of its scope.
    class Level {
      public:
        explicit Level(TokenCursor& cursor);
        Level(const Level&) = delete;
        Level& operator=(const Level&) = delete;
        ~Level();

      private:
        TokenCursor& cursor_;
        std::size_t outer_deepest_;
    };
    /// Counts one more level above all that the current level has parsed. Call this when that part
    /// becomes an operand, as `a + b` does in `a + b + c`.
    void push_down();

  private:
    [[noreturn]] void fail_expecting_token(std::string_view text) const;
    /// Reports the construct that the next token starts, if the language lacks it.
    virtual void fail_if_foreign() const;

    const Preprocessed& input_;
    std::span<const Token> tokens_;
    std::size_t position_ = 0;
    std::size_t depth_ = 0;
    /// The depth of the deepest node in the current level.
    std::size_t deepest_ = 0;
    bool portable_ = true;
};

}  // namespace pmc::syntax
