// What a generator is asked for.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "core/program.hpp"

namespace pmc {

/// All that a generated program depends on.
struct Recipe {
    std::uint64_t seed = 0;
    std::uint64_t number = 0;
    /// The triggers of known bugs. The program should lack at least one feature of each.
    std::vector<Features> avoided;
};

/// `Recipe::avoided` as one line, and back.
std::string format_triggers(const std::vector<Features>& triggers);
std::vector<Features> parse_triggers(std::string_view text);

}  // namespace pmc
