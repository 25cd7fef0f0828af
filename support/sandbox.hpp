#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace pmc {

enum class Isolation : std::uint8_t { Bubblewrap, LimitsOnly };

/// Why bubblewrap cannot be used here, if it cannot. Tried once for each process.
std::optional<std::string> sandbox_obstacle();

}  // namespace pmc
