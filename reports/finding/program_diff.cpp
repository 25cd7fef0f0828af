// The diff has two levels, and each finds a longest common subsequence. The first pairs the lines
// that are equal. The second compares the tokens of each hunk, which is a run of lines between two
// such pairs.

#include "reports/finding/program_diff.hpp"

#include <algorithm>
#include <span>

#include "support/text/text.hpp"
#include "support/text/tokens.hpp"

namespace pmc::reports {
namespace {

using Texts = std::vector<std::string_view>;

Texts tokens_in_lines(std::span<const std::string_view> lines) {
    Texts tokens;
    for (const std::string_view line : lines) {
        for (const std::string_view token : split_tokens(line)) tokens.push_back(token);
    }
    return tokens;
}

/// `is_common` has an entry for each token of the lines. The spaces between two marked tokens are
/// marked too.
std::vector<MarkedLine> marked_lines(std::span<const std::string_view> lines,
                                     const std::vector<bool>& is_common) {
    std::vector<MarkedLine> result;
    std::size_t number = 0;
    for (const std::string_view line : lines) {
        MarkedLine& pieces = result.emplace_back(1);
        const auto append = [&](std::string_view text, bool is_marked) {
            if (pieces.back().is_marked != is_marked) pieces.push_back({.is_marked = is_marked});
            pieces.back().text += text;
        };
        std::size_t done = 0;
        for (const std::string_view token : split_tokens(line)) {
            const auto start = static_cast<std::size_t>(token.data() - line.data());
            const bool is_marked = !is_common[number++];
            append(line.substr(done, start - done), is_marked && pieces.back().is_marked);
            append(token, is_marked);
            done = start + token.size();
        }
    }
    return result;
}

void add_hunk(std::span<const std::string_view> program, std::span<const std::string_view> twin,
              std::vector<DiffRow>& rows) {
    const CommonElements common = common_elements(tokens_in_lines(program), tokens_in_lines(twin));
    const std::vector<MarkedLine> left = marked_lines(program, common.left);
    const std::vector<MarkedLine> right = marked_lines(twin, common.right);
    for (std::size_t index = 0; index < std::max(left.size(), right.size()); ++index) {
        DiffRow& row = rows.emplace_back(DiffRow{.differs = true});
        if (index < left.size()) row.program = left[index];
        if (index < right.size()) row.twin = right[index];
    }
}

Texts trimmed_lines(Texts lines) {
    for (std::string_view& line : lines) line = trim(line);
    return lines;
}

}  // namespace

std::vector<DiffRow> diff_programs(std::string_view program, std::string_view twin) {
    const std::string left_text = replace_all(printable(program), "\t", "    ");
    const std::string right_text = replace_all(printable(twin), "\t", "    ");
    const Texts left = lines_of(left_text);
    const Texts right = lines_of(right_text);
    const CommonElements common = common_elements(trimmed_lines(left), trimmed_lines(right));

    std::vector<DiffRow> rows;
    for (std::size_t left_at = 0, right_at = 0;; ++left_at, ++right_at) {
        const std::size_t left_start = left_at;
        const std::size_t right_start = right_at;
        while (left_at < left.size() && !common.left[left_at]) ++left_at;
        while (right_at < right.size() && !common.right[right_at]) ++right_at;
        add_hunk(std::span(left).subspan(left_start, left_at - left_start),
                 std::span(right).subspan(right_start, right_at - right_start), rows);
        if (left_at == left.size()) return rows;
        rows.push_back({.program = MarkedLine{{.text = std::string(left[left_at])}},
                        .twin = MarkedLine{{.text = std::string(right[right_at])}}});
    }
}

}  // namespace pmc::reports
