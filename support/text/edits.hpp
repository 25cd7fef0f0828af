// Changes to a text.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "support/text/source.hpp"

namespace pmc {

/// A change with an empty span is an insertion.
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

/// Applies changes that do not overlap. Insertions at one place keep their order.
std::string edited(std::string_view text, Edit edit);

}  // namespace pmc
