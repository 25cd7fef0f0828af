// Finds out, with self-tests, which observing code a compiler gets right.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "core/backend.hpp"
#include "languages/pmc/observe/observer.hpp"
#include "syntax/dialect.hpp"

namespace pmc::languages::plus_minus_c {

struct Ability {
    /// Absent if the compiler gets all observing code wrong.
    std::optional<ObservationLevel> observation_level;
    bool batches = false;
    Spelling spelling;
};

inline constexpr Ability full_ability{ObservationLevel::Memory, true};

/// Calls the compiler once. Gives no observation if the batch does not build. It is called from
/// several threads at once.
using ObserveSelfTest = std::function<std::vector<Observation>(Trials, ObservationLevel, Spelling)>;

/// A compiler that gets all the observing code right is called once.
Ability find_ability(const Backend& backend, syntax::Dialect dialect,
                     const ObserveSelfTest& observe);

}  // namespace pmc::languages::plus_minus_c
