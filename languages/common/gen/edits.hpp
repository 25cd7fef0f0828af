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

/// Leaves out each edit that touches what an earlier one has changed.
std::string edited(std::string_view text, std::span<const Edit* const> edits);

/// Without empty lines or stray blanks, and indented by its braces.
std::string laid_out(std::string_view text);

}  // namespace pmc::languages
