#pragma once

#include <string>
#include <string_view>

#include "support/files/files.hpp"

namespace pmc {

/// Text as editors save it, made plain: UTF-16 and UTF-32 become UTF-8, a byte-order mark goes,
/// and every line ends in '\n'. Other bytes stay, since a compiler keeps them in its strings.
/// Throws UserError, naming `file`, if the bytes are no text.
std::string decode_text(std::string_view bytes, const std::string& file);

std::string read_text(const Path& path);

bool is_utf8(std::string_view bytes);

/// As RFC 4648 has it, with padding.
std::string base64(std::string_view bytes);

}  // namespace pmc
