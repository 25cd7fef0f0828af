// The machine's bubblewrap, which may be old or setuid.
#pragma once

#include <string>
#include <vector>

namespace pmc {

/// The start of every bubblewrap command line: all namespaces, and no capabilities.
std::vector<std::string> bubblewrap_words();

/// Whether bubblewrap takes `--size`, and with it `--perms`. Versions before 0.7 lack it, and a
/// setuid bubblewrap refuses it.
bool bubblewrap_limits_sizes();

/// A layout without `--size` and `--perms`, and what the supervisor must do in their place.
struct PlainLayout {
    std::vector<std::string> arguments;
    /// The file systems in memory, whose use must be measured.
    std::vector<std::string> unlimited_folders;
    /// The files that must be made executable.
    std::vector<std::string> executables;
};

PlainLayout plain_layout(const std::vector<std::string>& layout);

}  // namespace pmc
