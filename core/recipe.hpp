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
    /// The greatest size, in percent of the usual one. At `smallest_size`, `number` picks one of
    /// the language's small programs, and nothing is avoided.
    int size = full_size;

    static constexpr int smallest_size = 0;
    static constexpr int full_size = 100;
};

/// Triggers as one line, and back.
std::string format_triggers(const std::vector<Features>& triggers);
std::vector<Features> parse_triggers(std::string_view text);

/// The recipe's triggers and size as one line, which `pmc gen --avoid` takes.
std::string format_avoided(const Recipe& recipe);
/// The inverse of `format_avoided`. Throws UserError if the size is no number from 0 to 100.
Recipe recipe_of(std::uint64_t seed, std::uint64_t number, std::string_view avoided);

}  // namespace pmc
