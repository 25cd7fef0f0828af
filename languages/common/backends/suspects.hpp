// Guesses from a failed build's messages which members of a batch are to blame.
#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "backends/external/build_result.hpp"

namespace pmc::languages {

/// How the members of a batch can be told apart.
struct BatchLayout {
    /// The names of member 7 begin with this, then `7_`.
    std::string_view name_stem;
    /// The text that the compiler was given.
    std::string_view source;
    /// The offset in `source` at which each member's text ends. If this is empty, a line belongs to
    /// the member that was last named.
    std::vector<std::size_t> ends;
};

/// The numbers of the members that the messages name or point into, in order. Any of them may be
/// wrong, or out of range.
std::vector<std::size_t> suspects_of(const backends::BuildResult& failed,
                                     const BatchLayout& layout);

}  // namespace pmc::languages
