// The dialects of ClightTSO. All read the same programs, and differ in which they generate and
// grade.
#pragma once

#include <cstdint>

#include "support/enum_names.hpp"

namespace pmc::languages::clight {

enum class Dialect : std::uint8_t { Both, Concurrent, Sequential };
inline constexpr auto dialect_names = enum_names<Dialect>("clight", "concurrent", "sequential");

}  // namespace pmc::languages::clight
