// The file extension by which a program's language is chosen.
#pragma once

#include <cctype>
#include <string>

#include "support/files/files.hpp"

namespace pmc::languages {

/// Returns the extension in lower case, except for `.C`, which means C++.
inline std::string plain_extension(const Path& file) {
    std::string extension = file.extension();
    if (extension == ".C") return extension;
    for (char& letter : extension)
        letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
    return extension;
}

}  // namespace pmc::languages
