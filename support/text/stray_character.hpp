#pragma once

#include <string>
#include <string_view>

namespace pmc {

/// A message that names the character that `text` starts with, which no token may hold, and says
/// what to type in its place.
std::string describe_stray_character(std::string_view text);

}  // namespace pmc
