#include "languages/imp_while/reader.hpp"

namespace pmc::languages::imp_while {

Integer StoreReader::number() {
    const Span start = here();
    const bool is_negative = accept("-");
    if (!at(Token::Kind::Number)) fail_expecting("a number");
    const Token& digits = take();
    if (digits.text.find_first_not_of("0123456789") != std::string_view::npos)
        fail(digits.span, "a number has only decimal digits");
    if (digits.text.starts_with('0') && (is_negative || digits.text.size() > 1))
        allow("a number with a needless zero or sign", digits.span);
    if (is_negative && digits.span.begin != start.end) allow("a blank after a minus sign", start);
    if (is_negative) feature("negative");
    if (digits.text.size() > 9) feature("large");
    return Integer::read((is_negative ? "-" : "") + std::string(digits.text));
}

std::size_t StoreReader::slot_of(std::string_view variable) {
    return variables.emplace(variable, variables.size()).first->second;
}

void StoreReader::refuse_minus() const {
    if (at("-")) fail(here(), "there is no subtraction: add a negative number, as in x + -1");
}

void StoreReader::note_assignment(const Token& name, Span value) {
    if (at(";")) outline.bindings.push_back({name.text, value, {name.span.begin, here().end}});
}

bool StoreReader::accept_separator() {
    const Span semicolon = here();
    if (!accept(";")) return false;
    if (!at("}") && !at(Token::Kind::End)) return true;
    allow("a semicolon after the last statement", semicolon);
    return false;
}

// Marks each item as deletable together with one neighbouring semicolon.
void StoreReader::note_sequence(const std::vector<Span>& items) {
    for (std::size_t index = 0; index + 1 < items.size(); ++index)
        outline.optional.push_back({items[index].begin, items[index + 1].begin});
    if (items.size() > 1)
        outline.optional.push_back({items[items.size() - 2].end, items.back().end});
}

}  // namespace pmc::languages::imp_while
