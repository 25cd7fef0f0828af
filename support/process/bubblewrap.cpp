#include "support/process/bubblewrap.hpp"

#include "support/process/process.hpp"

namespace pmc {
namespace {

const Path& bubblewrap_file() {
    static const Path file = require_tool("bwrap", "bubblewrap");
    return file;
}

}  // namespace

std::vector<std::string> bubblewrap_words() {
    return {bubblewrap_file(), "--unshare-all", "--as-pid-1", "--cap-drop", "ALL"};
}

bool bubblewrap_limits_sizes() {
    // Bubblewrap reads its options in order, and `--version` ends it before it mounts anything.
    static const bool takes_size =
        run_process({.words = {bubblewrap_file(), "--size", "4096", "--tmpfs", "/", "--version"},
                     .folder = "/"})
            .succeeded();
    return takes_size;
}

PlainLayout plain_layout(const std::vector<std::string>& layout) {
    PlainLayout plain;
    // No operand can be mistaken for these options, since every path that could is absolute.
    for (std::size_t at = 0; at < layout.size(); ++at) {
        if (layout[at] == "--size") {
            // --size BYTES --tmpfs FOLDER
            plain.unlimited_folders.push_back(layout.at(at + 3));
            ++at;
        } else if (layout[at] == "--perms") {
            // --perms MODE --file DESCRIPTOR FILE
            if (layout.at(at + 1) == "0755") plain.executables.push_back(layout.at(at + 4));
            ++at;
        } else {
            plain.arguments.push_back(layout[at]);
        }
    }
    return plain;
}

}  // namespace pmc
