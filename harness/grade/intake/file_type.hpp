// Identifies a file's type by its magic number, since browsers and students change file names.
#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

namespace pmc::harness::grade {

/// Each value is the character that the unpacker prints for the type in a listing.
enum class FileType : char {
    Folder = 'd',
    Link = 'l',
    Archive = 'a',
    /// A file that starts with `#!`.
    Script = 's',
    /// An executable or a shared library for x86-64 Linux, or OCaml bytecode.
    Program = 'p',
    /// Machine code for another system or processor.
    Foreign = 'f',
    Other = '-'
};

/// How many bytes from the start of a file are needed to identify its type.
inline constexpr std::size_t header_bytes = 512;

/// The name is used only if the bytes are inconclusive, so a damaged `a.zip` is still an archive.
FileType file_type(std::string_view name, std::string_view first_bytes);

/// Does not follow a link.
FileType file_type(const std::filesystem::path& file);

/// Returns "" if the file cannot be read.
std::string first_bytes_of(const std::filesystem::path& file, std::size_t count = header_bytes);

/// Returns the name without its extension, if that is an archive's extension.
std::optional<std::string> archive_stem(std::string_view name);

/// Whether it is one of the files and folders that macOS adds to archives and foreign disks.
bool is_macos_metadata(std::string_view name);

std::string ascii_lowercase(std::string_view text);

}  // namespace pmc::harness::grade
