// Parses the value of --time.
#pragma once

#include <chrono>
#include <string_view>

namespace pmc::cli {

/// Accepts a duration such as "90s" or "1.5h". Throws UserError.
std::chrono::duration<double> parse_time(std::string_view text);

}  // namespace pmc::cli
