// Changes to a program's text, and its layout afterwards.
#pragma once

#include <string>
#include <string_view>

#include "support/text/edits.hpp"

namespace pmc::languages {

/// The text without empty lines or stray blanks, and indented by its braces.
std::string laid_out(std::string_view text);

}  // namespace pmc::languages
