// Shortens text to fit on one line of a message or a trace.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace pmc {

/// Replaces each run of white space with one space, and cuts the text to `width` characters.
std::string on_one_line(std::string_view text, std::size_t width);

}  // namespace pmc
