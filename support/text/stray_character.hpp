// The lexers' message for an illegal character, such as a typographic quote pasted from a PDF.
#pragma once

#include <string>
#include <string_view>

namespace pmc {

/// Returns a message that names the illegal character at the start of `text`. For a known
/// look-alike of an ASCII character, the message also says what to type instead.
std::string describe_stray_character(std::string_view text);

}  // namespace pmc
