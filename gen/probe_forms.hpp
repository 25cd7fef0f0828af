// The forms that the systematic part of a campaign puts into one another.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "support/enum_names.hpp"

namespace pmc::gen {

/// What a form is, and what a hole in one takes.
enum class Hole : std::uint8_t { Number, Address, Place, Statement };

inline constexpr auto hole_names = enum_names<Hole>("NUM", "PTR", "PLACE", "STMT");

/// ±C text with holes. It may use what probes.cpp declares around it.
std::span<const std::string_view> probe_forms(Hole kind);

/// Forms without holes, in every dialect, for the holes that are not being probed.
std::span<const std::string_view> probe_fillers(Hole kind);

}  // namespace pmc::gen
