// Changes to a program's text.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "support/text/source.hpp"

namespace pmc::languages {

struct Change {
    Span span;
    std::string text;
};

/// Changes that make sense only together.
using Edit = std::vector<Change>;

inline bool encloses(Span outer, Span inner) {
    return outer.begin <= inner.begin && inner.end <= outer.end;
}

/// Applies the edits in order, and skips each edit that overlaps an earlier edit.
std::string edited(std::string_view text, std::span<const Edit* const> edits);

/// The text without empty lines or stray blanks, and indented by its braces.
std::string laid_out(std::string_view text);

}  // namespace pmc::languages
