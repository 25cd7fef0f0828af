// What a parser notes about a text as it goes. Shrinking and steering need nothing else, so a
// language has no reducers and no printer of its own.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/program.hpp"
#include "languages/common/syntax/lexicon.hpp"
#include "syntax/token_cursor.hpp"

namespace pmc::languages {

struct Outline {
    /// `name = value`, and the text that goes if the value takes the name's place.
    struct Binding {
        std::string_view name;
        Span value;
        Span statement;
    };
    /// A function's declaration or a call of it.
    struct Signature {
        Token name;
        /// Parameters or arguments.
        std::vector<Span> items;
        /// Of the whole definition, prototype or call.
        Span span;
        /// The value of a function that only returns one.
        std::optional<Span> result;
    };

    Outline(std::string text, std::string file, const Lexicon& lexicon);
    /// Of a file that `source` has included at `span`.
    Outline(std::shared_ptr<const Source> source, Span span, const Lexicon& lexicon);

    [[nodiscard]] const Source& source() const { return *input.source; }
    [[nodiscard]] std::string_view text(Span span) const { return source().text(span); }

    syntax::Preprocessed input;
    std::vector<Span> comments;
    /// What stands at the top level.
    std::vector<Span> definitions;
    /// What the grammar can do without: a statement in a list, an `else`, an initialiser.
    std::vector<Span> optional;
    std::vector<Span> statements;
    /// The insides of blocks.
    std::vector<Span> bodies;
    std::vector<Span> expressions;
    std::vector<Span> types;
    std::vector<Binding> bindings;
    std::vector<Signature> functions;
    std::vector<Signature> calls;

    Features features;
    /// The first form that pmc reads and a fair compiler may refuse.
    std::optional<Note> refusable;
};

/// A parser's place in the tokens, and its pen for the outline.
class Reader : public syntax::TokenCursor {
  public:
    explicit Reader(Outline& written) : TokenCursor(written.input), outline(written) {}

    [[nodiscard]] Span here() const { return peek().span; }
    void expect_end(std::string_view wanted) const;

    /// Notes the text from `start` to the last token taken in one of the outline's lists.
    Span mark(std::vector<Span> Outline::*list, Span start);
    void feature(std::string_view name);
    void allow(std::string_view refusable, Span span);

    Outline& outline;

  private:
    void fail_if_foreign() const override {}
};

}  // namespace pmc::languages
