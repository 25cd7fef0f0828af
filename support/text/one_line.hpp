#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace pmc {

/// With one blank for each run of white space, and cut to `width` characters.
std::string on_one_line(std::string_view text, std::size_t width);

}  // namespace pmc
