#include "support/text/tokens.hpp"

#include <algorithm>
#include <cctype>
#include <cstdint>

namespace pmc {
namespace {

using Texts = std::vector<std::string_view>;

bool is_word_byte(char character) {
    const auto byte = static_cast<unsigned char>(character);
    return byte >= 128 || std::isalnum(byte) != 0 || character == '_';
}

bool is_operator_byte(char character) {
    return std::string_view("+-*/<>=!&|^:").find(character) != std::string_view::npos;
}

}  // namespace

Texts split_tokens(std::string_view text) {
    Texts tokens;
    for (std::size_t start = 0, end = 0; start < text.size(); start = end) {
        end = start + 1;
        if (text[start] == ' ' || text[start] == '\n') continue;
        for (const auto belongs : {is_word_byte, is_operator_byte}) {
            while (end < text.size() && belongs(text[start]) && belongs(text[end])) ++end;
        }
        tokens.push_back(text.substr(start, end - start));
    }
    return tokens;
}

CommonElements common_elements(const Texts& left, const Texts& right) {
    CommonElements common{std::vector<bool>(left.size()), std::vector<bool>(right.size())};
    std::size_t start = 0;
    std::size_t left_end = left.size();
    std::size_t right_end = right.size();
    for (; start < left_end && start < right_end && left[start] == right[start]; ++start)
        common.left[start] = common.right[start] = true;
    while (start < left_end && start < right_end && left[left_end - 1] == right[right_end - 1])
        common.left[--left_end] = common.right[--right_end] = true;

    // The table is quadratic. Where it would be too large, all of the middle counts as different.
    constexpr std::size_t most_cells = 1'000'000;
    const std::size_t rows = left_end - start;
    const std::size_t columns = right_end - start;
    if (rows * columns > most_cells) return common;
    std::vector<std::uint32_t> table((rows + 1) * (columns + 1));
    const auto longest_from = [&](std::size_t row, std::size_t column) -> std::uint32_t& {
        return table[row * (columns + 1) + column];
    };
    for (std::size_t row = rows; row-- > 0;) {
        for (std::size_t column = columns; column-- > 0;) {
            longest_from(row, column) =
                left[start + row] == right[start + column]
                    ? longest_from(row + 1, column + 1) + 1
                    : std::max(longest_from(row + 1, column), longest_from(row, column + 1));
        }
    }
    for (std::size_t row = 0, column = 0; row < rows && column < columns;) {
        if (left[start + row] == right[start + column]) {
            common.left[start + row++] = common.right[start + column++] = true;
        } else if (longest_from(row + 1, column) >= longest_from(row, column + 1)) {
            ++row;
        } else {
            ++column;
        }
    }
    return common;
}

std::size_t token_distance(std::string_view left, std::string_view right) {
    const CommonElements common = common_elements(split_tokens(left), split_tokens(right));
    return static_cast<std::size_t>(
        std::max(std::count(common.left.begin(), common.left.end(), false),
                 std::count(common.right.begin(), common.right.end(), false)));
}

}  // namespace pmc
