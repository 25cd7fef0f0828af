// The dialects: C--, C-- with exceptions, and the full ±C.
#pragma once

#include <cstdint>

#include "support/enum_names.hpp"

namespace pmc::syntax {

/// Ordered from the smallest to the largest.
enum class Dialect : std::uint8_t { Cmm, CmmExceptions, Pmc };

inline constexpr auto dialect_names = enum_names<Dialect>("cmm", "cmm-exceptions", "pmc");

}  // namespace pmc::syntax
