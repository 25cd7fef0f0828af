#include "languages/common/gen/spans.hpp"

#include <algorithm>

#include "support/text/edits.hpp"

namespace pmc::languages {

std::vector<Span> in_order(std::vector<Span> spans, const std::vector<Span>& more) {
    spans.insert(spans.end(), more.begin(), more.end());
    std::ranges::sort(spans, {}, [](Span span) { return std::pair(span.begin, ~span.end); });
    spans.erase(std::unique(spans.begin(), spans.end()), spans.end());
    return spans;
}

std::vector<Span> parts_of(Span outer, const std::vector<Span>& spans) {
    std::vector<Span> parts;
    auto next = std::ranges::lower_bound(spans, outer.begin, {}, &Span::begin);
    while (next != spans.end() && next->begin < outer.end) {
        if (*next == outer || !encloses(outer, *next)) {
            ++next;
        } else {
            parts.push_back(*next);
            next = std::ranges::lower_bound(next + 1, spans.end(), next->end, {}, &Span::begin);
        }
    }
    return parts;
}

std::span<const Token> tokens_in(const Outline& outline, Span span) {
    const std::vector<Token>& tokens = outline.input.tokens;
    const auto start = [](const Token& token) { return token.span.begin; };
    return {std::ranges::lower_bound(tokens, span.begin, {}, start),
            std::ranges::lower_bound(tokens, span.end, {}, start)};
}

}  // namespace pmc::languages
