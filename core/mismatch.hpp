// How and where a backend's run differs from the oracle's.
#pragma once

#include <cstddef>
#include <cstdint>

#include "support/enum_names.hpp"

namespace pmc {

enum class MismatchKind : std::uint8_t { Stdout, Status, Flag, Memory, Crash, Timeout, Build };

inline constexpr auto mismatch_names =
    enum_names<MismatchKind>("stdout", "status", "flag", "memory", "crash", "timeout", "build");

/// The first point at which an observation departs from the oracle's.
struct Mismatch {
    MismatchKind kind = MismatchKind::Stdout;
    /// The index of the output byte or memory word, in the expected and in the actual observation.
    std::size_t expected_at = 0;
    std::size_t observed_at = 0;
};

}  // namespace pmc
