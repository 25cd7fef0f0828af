// Which parts of the disk a confined command can read.
#pragma once

#include <string>
#include <vector>

#include "support/files/files.hpp"

namespace pmc {

/// The paths that a confined command can read. Everything is read-only and at its real path, and
/// the system's programs and libraries are always included. A scratch folder is visible only if it
/// is listed by name.
struct View {
    std::vector<Path> visible;
    /// Folders that are hidden even inside a visible folder. Paths inside them that are listed in
    /// `visible` stay visible.
    std::vector<Path> tools_only;
    /// Paths that are hidden with all their contents, even if `visible` lists something inside
    /// them.
    std::vector<Path> hidden;
    /// Paths that are visible even inside a hidden folder, such as a submission inside the class's
    /// folder.
    std::vector<Path> own;
};

/// What compilers and build tools need: the system's settings, the folders of the PATH with their
/// libraries, and pmc itself. Home folders are `tools_only`.
View toolchain_view();

/// Adds the rest of the disk to the view, except for its `tools_only` and `hidden` paths.
View widened(View view);

/// Whether showing this folder would expose a whole home folder or shared temporary folder.
bool exposes_private_folder(const Path& folder);

/// Whether the path is in one of the system folders that every view includes.
bool is_system_path(const Path& path);

/// Compares the paths by name, without following links. A folder lies within itself.
bool lies_within(const Path& path, const Path& folder);

/// A view, translated into bubblewrap's mount arguments.
class Mounts {
  public:
    explicit Mounts(const View& view);

    [[nodiscard]] const std::vector<std::string>& arguments() const { return arguments_; }

    /// Whether the sandbox has the real file or folder, read-only, at this path.
    [[nodiscard]] bool shows(const Path& path) const;

  private:
    struct Mount {
        Path path;
        bool is_real = false;
    };

    /// An outer mount comes before the mounts inside it.
    std::vector<Mount> mounts_;
    std::vector<std::string> arguments_;
};

}  // namespace pmc
