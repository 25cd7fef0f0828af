#include "languages/common/syntax/outline.hpp"

namespace pmc::languages {
namespace {

void fill_with_tokens(Outline& outline, Span span, const Lexicon& lexicon) {
    Lexed lexed = lex(outline.text(span), lexicon, span.begin);
    outline.input.tokens = std::move(lexed.tokens);
    outline.comments = std::move(lexed.comments);
}

}  // namespace

Outline::Outline(std::string text, std::string file, const Lexicon& lexicon)
    : input{std::make_shared<Source>(std::move(file), std::move(text))} {
    fill_with_tokens(*this, {0, static_cast<std::uint32_t>(source().main_text().size())}, lexicon);
}

Outline::Outline(std::shared_ptr<const Source> source, Span span, const Lexicon& lexicon)
    : input{std::move(source)} {
    fill_with_tokens(*this, span, lexicon);
}

void Reader::expect_end(std::string_view wanted) const {
    if (!at(Token::Kind::End)) fail_expecting(wanted);
}

Span Reader::mark(std::vector<Span> Outline::*list, Span start) {
    return (outline.*list).emplace_back(since(start));
}

void Reader::feature(std::string_view name) {
    if (!outline.features.contains(name)) outline.features.emplace(name);
}

void Reader::allow(std::string_view refusable, Span span) {
    if (!outline.refusable) outline.refusable = Note{std::string(refusable), span};
}

}  // namespace pmc::languages
