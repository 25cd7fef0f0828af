// The triggers of the bugs that one compiler is known to have.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string_view>
#include <vector>

#include "core/program.hpp"

namespace pmc::harness {

/// Whether the feature has the form "outer:inner", and so says where or how a construct is used.
inline bool is_nesting(std::string_view feature) {
    return feature.size() > 2 &&
           feature.substr(1, feature.size() - 2).find(':') != std::string_view::npos;
}

struct KnownTriggers {
    /// Of failed builds and timeouts. A program with one of these breaks or delays its whole batch.
    std::vector<Features> costly;
    std::vector<Features> others;

    enum class Gain : std::uint8_t { None, Other, Costly };

    [[nodiscard]] bool empty() const { return costly.empty() && others.empty(); }

    /// The worst kind of trigger that a program gains when its features change.
    [[nodiscard]] Gain gain(const Features& before, const Features& after) const {
        const auto is_gained = [&](const Features& trigger) {
            return contains_all(after, trigger) && !contains_all(before, trigger);
        };
        if (std::ranges::any_of(costly, is_gained)) return Gain::Costly;
        return std::ranges::any_of(others, is_gained) ? Gain::Other : Gain::None;
    }

    [[nodiscard]] std::size_t count_in(const Features& features) const {
        const auto is_held = [&](const Features& trigger) {
            return !trigger.empty() && contains_all(features, trigger);
        };
        return static_cast<std::size_t>(std::ranges::count_if(costly, is_held) +
                                        std::ranges::count_if(others, is_held));
    }
};

}  // namespace pmc::harness
