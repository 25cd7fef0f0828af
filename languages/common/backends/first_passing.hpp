// Chooses among fallbacks when each try costs a call of a compiler.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "support/parallel.hpp"

namespace pmc::languages {

/// The first candidate that passes. The very first usually does, so it is tried alone. The others
/// are then tried at once, so that the wait is for two calls at most.
template <typename Candidate, typename Test>
std::optional<Candidate> first_passing(const std::vector<Candidate>& candidates,
                                       const Test& passes) {
    if (candidates.empty()) return std::nullopt;
    if (passes(candidates.front())) return candidates.front();
    const std::size_t others = candidates.size() - 1;
    // Threads cannot share the bits of a vector<bool>.
    std::vector<std::uint8_t> passed(others);
    for_each_in_parallel(others, others, [&](std::size_t index) {
        passed[index] = passes(candidates[index + 1]) ? 1 : 0;
    });
    for (std::size_t index = 0; index < others; ++index) {
        if (passed[index] != 0) return candidates[index + 1];
    }
    return std::nullopt;
}

}  // namespace pmc::languages
