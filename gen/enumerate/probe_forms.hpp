// The forms that the systematic part of a campaign puts into one another.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "support/enum_names.hpp"

namespace pmc::gen {

/// The kind of a form, and the kind of form that a hole takes.
enum class Hole : std::uint8_t {
    Number,
    Address,
    Place,
    Statement,
    /// Only holes have the last three kinds: any number or address, a nonzero one, and zero.
    Value,
    Nonzero,
    Zero
};

inline constexpr auto hole_names =
    enum_names<Hole>("NUM", "PTR", "PLACE", "STMT", "ANY", "YES", "NO");

constexpr bool fits_in(Hole hole, Hole form) {
    if (hole == Hole::Value || hole == Hole::Nonzero)
        return form == Hole::Number || form == Hole::Address;
    return form == (hole == Hole::Zero ? Hole::Number : hole);
}

/// ±C text with holes. It may use what probe_program.cpp declares around it. In a form with one
/// hole, `$=`, `$+` and `$-` are literals: the value that the hole gives, one more and one less.
/// `$T` is the hole's text once more.
std::span<const std::string_view> probe_forms(Hole kind);

/// Forms without holes, in every dialect, for the holes that are not being probed.
std::span<const std::string_view> probe_fillers(Hole kind);

/// A filler for each way in which a hole of this kind can complete abruptly: by a throw or a jump.
std::span<const std::string_view> abrupt_fillers(Hole kind);

}  // namespace pmc::gen
