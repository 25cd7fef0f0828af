// Decoding of source files as editors save them, and base64.
#pragma once

#include <string>
#include <string_view>

#include "support/files/files.hpp"

namespace pmc {

/// Normalises text as an editor saved it: converts UTF-16 and UTF-32 to UTF-8, removes a byte-order
/// mark, and ends every line in '\n'. Other bytes are kept, since a compiler keeps them in its
/// strings. Throws UserError, naming `file`, if the bytes are not text.
std::string decode_text(std::string_view bytes, const std::string& file);

std::string read_text(const Path& path);

bool is_utf8(std::string_view bytes);

/// Encodes as in RFC 4648, with padding.
std::string base64(std::string_view bytes);

}  // namespace pmc
