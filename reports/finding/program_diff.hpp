// Aligns two programs of any language line by line, and marks the tokens in which they differ.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace pmc::reports {

struct LinePiece {
    std::string text;
    /// Whether the other program lacks these tokens here.
    bool is_marked = false;
};

/// Printable text with no tab and no newline.
using MarkedLine = std::vector<LinePiece>;

/// A line of the program and its counterpart in the twin. Either may be absent.
struct DiffRow {
    std::optional<MarkedLine> program;
    std::optional<MarkedLine> twin;
    /// False if the two lines are the same, apart from their indentation.
    bool differs = false;
};

std::vector<DiffRow> diff_programs(std::string_view program, std::string_view twin);

}  // namespace pmc::reports
