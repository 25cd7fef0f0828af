// Finds out how the spans of an outline nest.
#pragma once

#include <span>
#include <vector>

#include "languages/common/syntax/outline.hpp"

namespace pmc::languages {

/// Merges the spans into source order, with an outer span before the spans inside it.
std::vector<Span> in_order(std::vector<Span> spans, const std::vector<Span>& more = {});

/// The outermost of the spans that lie inside `outer`. `spans` must come from `in_order`.
std::vector<Span> parts_of(Span outer, const std::vector<Span>& spans);

std::span<const Token> tokens_in(const Outline& outline, Span span);

}  // namespace pmc::languages
