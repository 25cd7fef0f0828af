// Reading and writing whole files, and temporary folders.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

namespace pmc {

using Path = std::filesystem::path;

/// On failure, these functions throw a UserError that names the file and the cause.
std::string read_file(const Path& path);
void write_file(const Path& path, std::string_view contents);
void make_directories(const Path& path);

/// A reader sees the old contents or the new, even if the writer is killed or the disk is full.
void write_atomically(const Path& path, std::string_view contents);

/// A private folder in the system's temporary folder. The destructor removes it and its contents.
class ScratchFolder {
  public:
    ScratchFolder();
    ScratchFolder(const ScratchFolder&) = delete;
    ScratchFolder& operator=(const ScratchFolder&) = delete;
    ~ScratchFolder();

    /// The system's temporary folder, in which they are all made.
    static Path parent();
    /// The scratch folder of this process that is the path or holds it, if there is one.
    static std::optional<Path> holding(const Path& path);

    [[nodiscard]] const Path& path() const { return path_; }
    Path operator/(const Path& name) const { return path_ / name; }

  private:
    Path path_;
};

}  // namespace pmc
