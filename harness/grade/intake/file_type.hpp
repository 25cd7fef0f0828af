// Tells what a file is from its first bytes, since browsers and students change names.
#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

namespace pmc::harness::grade {

/// The values are how the unpacker lists them.
enum class FileType : char {
    Folder = 'd',
    Link = 'l',
    Archive = 'a',
    /// It starts with `#!`.
    Script = 's',
    /// An executable or a shared library for x86-64 Linux, or OCaml bytecode.
    Program = 'p',
    /// Machine code for another system or processor.
    Foreign = 'f',
    Other = '-'
};

/// How many of its first bytes tell a file's type.
inline constexpr std::size_t telling_bytes = 512;

/// The name counts only where the bytes tell nothing: a damaged `a.zip` is still an archive.
FileType file_type(std::string_view name, std::string_view first_bytes);

/// Does not follow a link.
FileType file_type(const std::filesystem::path& file);

/// Empty if it cannot be read.
std::string first_bytes_of(const std::filesystem::path& file, std::size_t count = telling_bytes);

/// Without its ending, if the name is an archive's.
std::optional<std::string> archive_stem(std::string_view name);

/// Whether it is one of the files and folders that macOS adds to archives and foreign disks.
bool is_macos_metadata(std::string_view name);

std::string ascii_lowercase(std::string_view text);

}  // namespace pmc::harness::grade
