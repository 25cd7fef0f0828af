// An outline is what a parser records about a program's text: the spans of its statements,
// expressions and so on. Shrinking and steering work on the outline alone, so a language needs no
// reducers and no printer of its own.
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
    /// A `name = value` that can be inlined. `statement` is the text to delete once the value has
    /// replaced the name.
    struct Binding {
        std::string_view name;
        Span value;
        Span statement;
    };
    /// A function's declaration or a call of it.
    struct Signature {
        Token name;
        /// The spans of the parameters or arguments.
        std::vector<Span> items;
        /// The span of the whole definition, prototype or call.
        Span span;
        /// The returned expression, if the function's body is a single return.
        std::optional<Span> result;
    };

    Outline(std::string text, std::string file, const Lexicon& lexicon);
    /// Makes the outline of an included file, whose text lies at `span` in `source`.
    Outline(std::shared_ptr<const Source> source, Span span, const Lexicon& lexicon);

    [[nodiscard]] const Source& source() const { return *input.source; }
    [[nodiscard]] std::string_view text(Span span) const { return source().text(span); }

    syntax::Preprocessed input;
    std::vector<Span> comments;
    /// The top-level items.
    std::vector<Span> definitions;
    /// Text that can be deleted without breaking the grammar: a statement in a list, an `else`, an
    /// initialiser.
    std::vector<Span> optional;
    std::vector<Span> statements;
    /// The contents of blocks, without their braces.
    std::vector<Span> bodies;
    std::vector<Span> expressions;
    std::vector<Span> types;
    std::vector<Binding> bindings;
    std::vector<Signature> functions;
    std::vector<Signature> calls;

    Features features;
    /// The first construct that pmc accepts but that a correct compiler may refuse.
    std::optional<Note> refusable;
};

/// The base of a parser: a cursor over the tokens that also writes the outline.
class Reader : public syntax::TokenCursor {
  public:
    explicit Reader(Outline& written) : TokenCursor(written.input), outline(written) {}

    [[nodiscard]] Span here() const { return peek().span; }
    void expect_end(std::string_view wanted) const;

    /// Adds the span from `start` to the last token taken to one of the outline's lists, and
    /// returns that span.
    Span mark(std::vector<Span> Outline::*list, Span start);
    /// Records that the program has this feature.
    void feature(std::string_view name);
    /// Accepts a construct that a correct compiler may refuse, and records it in
    /// `Outline::refusable`.
    void allow(std::string_view refusable, Span span);

    Outline& outline;

  private:
    void fail_if_foreign() const override {}
};

}  // namespace pmc::languages
