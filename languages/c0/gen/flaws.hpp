// Ways to break exactly one static rule. Each has a twin that just keeps to it, so a compiler is
// tested on both sides of the line.
#pragma once

#include <span>

#include "languages/c0/syntax/statics.hpp"

namespace pmc::languages::c0 {

struct Flaw {
    enum class Place : std::uint8_t {
        Statement,
        /// Before `main`.
        Top,
        /// In place of the last statement of `main`.
        End
    };
    StaticRule rule;
    /// The first level that has its constructs.
    Tier level;
    Place place;
    /// `[[broken|sound]]` marks where the twins differ. Each name has an `@`, for a number.
    std::string_view pattern;

    enum class Twin : std::uint8_t { Broken, Sound };
    [[nodiscard]] std::string text(Twin twin, std::size_t number) const;
    /// The smallest program around that text.
    [[nodiscard]] std::string program(Twin twin) const;
};

std::span<const Flaw> flaws();

}  // namespace pmc::languages::c0
