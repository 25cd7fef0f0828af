// Joins programs of IMP or While into one, whose final store holds all of theirs.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/batch_runner.hpp"

namespace pmc::languages::imp_while {

/// More programs cannot be joined.
inline constexpr std::size_t most_joined_programs = 10'000;

/// Each name gets its program's number as a suffix, which keeps how the name begins and how it
/// sorts. No program may end in `Err`, which would end them all.
std::string joined_program(Trials trials);

/// The store of each of the `count` programs, in the order in which its lines were printed. Absent
/// if a line belongs to none of them.
std::optional<std::vector<std::string>> stores_in(std::string_view output, std::size_t count);

}  // namespace pmc::languages::imp_while
