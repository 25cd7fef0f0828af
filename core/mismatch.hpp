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
    /// A byte of the output, or a word of the memory: in the oracle's, and in the observed one.
    std::size_t expected_at = 0;
    std::size_t observed_at = 0;
};

}  // namespace pmc
