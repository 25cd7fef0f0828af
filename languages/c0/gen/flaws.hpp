// Code fragments that break exactly one static rule. Each flaw has a twin that differs by a token
// or two and is valid, so that a compiler is tested both for what it must reject and for what it
// must accept.
#pragma once

#include <span>

#include "languages/c0/syntax/statics.hpp"

namespace pmc::languages::c0 {

struct Flaw {
    /// Where the fragment goes in a program.
    enum class Place : std::uint8_t {
        Statement,
        /// Before `main`.
        Top,
        /// In place of the last statement of `main`.
        End
    };
    StaticRule rule;
    /// The lowest level that has all the constructs in the pattern.
    Tier level;
    Place place;
    /// The text of both twins. `[[broken|sound]]` marks where they differ. Each name has an `@`,
    /// which `text` replaces with a number to make the name unique.
    std::string_view pattern;

    enum class Twin : std::uint8_t { Broken, Sound };
    [[nodiscard]] std::string text(Twin twin, std::size_t number) const;
    /// The smallest whole program that contains the twin.
    [[nodiscard]] std::string program(Twin twin) const;
};

std::span<const Flaw> flaws();

}  // namespace pmc::languages::c0
