// Aligns two lines of tokens as `diff` does. It matches their common prefix and suffix first, and
// the rest by a longest common subsequence. If that table would be too large, all the remaining
// tokens get the span of the first remaining source token.
#include "syntax/align_tokens.hpp"

#include <algorithm>
#include <vector>

namespace pmc::syntax {
namespace {

constexpr std::size_t most_alignment_cells = 1'000'000;

/// Matches tokens along a longest common subsequence. An unmatched token gets the span of the
/// source token at which the two lines last diverged.
void align_differing(std::span<Token> expanded, std::span<const Token> written) {
    const std::size_t width = written.size() + 1;
    std::vector<std::uint32_t> common((expanded.size() + 1) * width);
    const auto cell = [&](std::size_t row, std::size_t column) -> std::uint32_t& {
        return common[row * width + column];
    };
    for (std::size_t row = expanded.size(); row-- > 0;) {
        for (std::size_t column = written.size(); column-- > 0;) {
            cell(row, column) = expanded[row].text == written[column].text
                                    ? cell(row + 1, column + 1) + 1
                                    : std::max(cell(row + 1, column), cell(row, column + 1));
        }
    }
    std::size_t column = 0;
    std::size_t parted = 0;
    for (std::size_t row = 0; row < expanded.size();) {
        if (column < written.size() && expanded[row].text == written[column].text) {
            expanded[row++].span = written[column++].span;
            parted = std::min(column, written.size() - 1);
        } else if (column < written.size() && cell(row, column + 1) > cell(row + 1, column)) {
            ++column;
        } else {
            expanded[row++].span = written[parted].span;
        }
    }
}

}  // namespace

void align_tokens(std::span<Token> expanded, std::span<const Token> written) {
    while (!expanded.empty() && written.size() > 1 &&
           expanded.front().text == written.front().text) {
        expanded.front().span = written.front().span;
        expanded = expanded.subspan(1);
        written = written.subspan(1);
    }
    while (!expanded.empty() && written.size() > 1 && expanded.back().text == written.back().text) {
        expanded.back().span = written.back().span;
        expanded = expanded.first(expanded.size() - 1);
        written = written.first(written.size() - 1);
    }
    if (expanded.size() * written.size() <= most_alignment_cells) {
        align_differing(expanded, written);
        return;
    }
    for (Token& token : expanded) token.span = written.front().span;
}

}  // namespace pmc::syntax
