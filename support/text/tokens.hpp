// Compares the texts of programs in any language, token by token.
#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

namespace pmc {

/// A token is a word, a run of operator characters, or any other single character but white space.
std::vector<std::string_view> split_tokens(std::string_view text);

/// For each element of two sequences, whether it is in their common subsequence.
struct CommonElements {
    std::vector<bool> left;
    std::vector<bool> right;
};

/// Finds a longest common subsequence.
CommonElements common_elements(const std::vector<std::string_view>& left,
                               const std::vector<std::string_view>& right);

/// The number of tokens that the other text lacks, for the text in which that is greater.
std::size_t token_distance(std::string_view left, std::string_view right);

}  // namespace pmc
