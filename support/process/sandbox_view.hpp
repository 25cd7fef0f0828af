// Which parts of the disk a confined command can read.
#pragma once

#include <string>
#include <vector>

#include "support/files/files.hpp"

namespace pmc {

/// Everything is read-only and at its real path, and the system's programs and libraries are always
/// there. Scratch folders are shown only if they are listed by name.
struct View {
    std::vector<Path> visible;
    /// Left out of a visible folder around them. What is listed as visible inside them still is.
    std::vector<Path> tools_only;
    /// Left out with all that they hold, whatever is listed as visible.
    std::vector<Path> hidden;
    /// Visible even inside a hidden folder, as a submission is inside its class's.
    std::vector<Path> own;
};

/// What compilers and build tools need: the system's settings, the folders of the PATH with their
/// libraries, and pmc itself. Homes are veiled.
View toolchain_view();

/// Adds the rest of the disk, less what is veiled or hidden.
View widened(View view);

/// Whether showing this folder would show a home or a shared temporary folder whole.
bool holds_private_place(const Path& folder);

/// Whether every view shows it.
bool is_system_path(const Path& path);

/// Compares names, and follows no link. A folder lies within itself.
bool lies_within(const Path& path, const Path& folder);

/// A view as bubblewrap builds it.
class Mounts {
  public:
    explicit Mounts(const View& view);

    [[nodiscard]] const std::vector<std::string>& arguments() const { return arguments_; }

    /// Whether this place belongs to a real, read-only file or folder.
    [[nodiscard]] bool shows(const Path& path) const;

  private:
    struct Mount {
        Path path;
        bool is_real = false;
    };

    /// Outer ones first.
    std::vector<Mount> mounts_;
    std::vector<std::string> arguments_;
};

}  // namespace pmc
