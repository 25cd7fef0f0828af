#include "harness/grade/intake/file_type.hpp"

#include <algorithm>
#include <array>
#include <fstream>

namespace pmc::harness::grade {
namespace {

using namespace std::string_view_literals;

bool has_bytes_at(std::string_view bytes, std::size_t offset, std::string_view wanted) {
    return offset <= bytes.size() && bytes.substr(offset).starts_with(wanted);
}

/// Office documents and Java's libraries are zips too, but hold no project.
bool is_zipped_document(const std::string& lower_name, std::string_view bytes) {
    constexpr std::array endings{".docx", ".xlsx", ".pptx",  ".odt",  ".ods",
                                 ".odp",  ".jar",  ".pages", ".epub", ".whl"};
    constexpr std::size_t first_name = 30;
    return has_bytes_at(bytes, first_name, "mimetypeapplication/") ||
           has_bytes_at(bytes, first_name, "[Content_Types].xml") ||
           std::ranges::any_of(endings, [&](auto ending) { return lower_name.ends_with(ending); });
}

bool starts_like_an_archive(std::string_view bytes) {
    // zip, 7z and rar, then what a tar is compressed with: gzip, compress, bzip2, xz, zstd, lz4.
    constexpr std::array marks{
        "PK\3\4"sv,     "PK\5\6"sv,           "PK\7\10"sv,         "7z\xBC\xAF\x27\x1C"sv,
        "Rar!\x1A\7"sv, "\x1F\x8B"sv,         "\x1F\x9D"sv,        "BZh"sv,
        "\3757zXZ\0"sv, "\x28\xB5\x2F\xFD"sv, "\x04\x22\x4D\x18"sv};
    constexpr std::size_t tar_mark = 257;
    return has_bytes_at(bytes, tar_mark, "ustar\0"sv) ||
           has_bytes_at(bytes, tar_mark, "ustar  \0"sv) ||
           std::ranges::any_of(marks, [&](auto mark) { return bytes.starts_with(mark); });
}

std::optional<FileType> machine_code_type(const std::string& lower_name, std::string_view bytes) {
    constexpr std::size_t elf_type = 16;
    constexpr std::size_t elf_machine = 18;
    if (bytes.starts_with("\177ELF")) {
        const bool is_x86 = has_bytes_at(bytes, elf_machine, "\x3E\0"sv) ||
                            has_bytes_at(bytes, elf_machine, "\3\0"sv);
        if (!is_x86) return FileType::Foreign;
        const bool is_object = has_bytes_at(bytes, elf_type, "\1\0"sv);
        return is_object ? FileType::Other : FileType::Program;
    }
    // Java class files have the same magic number as macOS's universal binaries.
    const bool is_mach_o =
        bytes.starts_with("\xCF\xFA\xED\xFE") || bytes.starts_with("\xCE\xFA\xED\xFE") ||
        (bytes.starts_with("\xCA\xFE\xBA\xBE") && !lower_name.ends_with(".class"));
    const bool is_windows = (bytes.starts_with("MZ") || bytes.starts_with("\x64\x86")) &&
                            bytes.find('\0') != std::string_view::npos;
    return is_mach_o || is_windows ? std::optional(FileType::Foreign) : std::nullopt;
}

}  // namespace

FileType file_type(std::string_view name, std::string_view first_bytes) {
    const std::string lower_name = ascii_lowercase(name);
    if (starts_like_an_archive(first_bytes))
        return is_zipped_document(lower_name, first_bytes) ? FileType::Other : FileType::Archive;
    if (const auto type = machine_code_type(lower_name, first_bytes)) return *type;
    // Windows editors put a byte-order mark first.
    for (const std::string_view start : {"#!"sv, "\xEF\xBB\xBF#!"sv, "\xFF\xFE#\0!\0"sv}) {
        if (!first_bytes.starts_with(start)) continue;
        const std::string_view line = first_bytes.substr(0, first_bytes.find('\n'));
        return line.ends_with("/ocamlrun") ? FileType::Program : FileType::Script;
    }
    return archive_stem(name) ? FileType::Archive : FileType::Other;
}

FileType file_type(const std::filesystem::path& file) {
    std::error_code error;
    const std::filesystem::file_status status = symlink_status(file, error);
    if (is_directory(status)) return FileType::Folder;
    if (is_symlink(status)) return FileType::Link;
    if (!is_regular_file(status)) return FileType::Other;
    return file_type(file.filename().native(), first_bytes_of(file));
}

std::string first_bytes_of(const std::filesystem::path& file, std::size_t count) {
    std::error_code error;
    // Opening a pipe would wait for ever.
    if (!is_regular_file(file, error)) return "";
    std::string bytes(std::min<std::uintmax_t>(count, file_size(file, error)), '\0');
    std::ifstream stream(file, std::ios::binary);
    stream.read(bytes.data(), static_cast<std::streamsize>(bytes.size()));
    bytes.resize(static_cast<std::size_t>(stream.gcount()));
    return bytes;
}

std::optional<std::string> archive_stem(std::string_view name) {
    constexpr std::array<std::string_view, 11> endings{".zip",     ".tar",  ".tar.gz", ".tgz",
                                                       ".tar.bz2", ".tbz2", ".tar.xz", ".txz",
                                                       ".tar.zst", ".7z",   ".rar"};
    const std::string lower = ascii_lowercase(name);
    for (const std::string_view ending : endings) {
        if (lower.ends_with(ending))
            return std::string(name.substr(0, name.size() - ending.size()));
    }
    return std::nullopt;
}

bool is_macos_metadata(std::string_view name) {
    return name == "__MACOSX" || name == ".DS_Store" || name.starts_with("._");
}

std::string ascii_lowercase(std::string_view text) {
    std::string lower(text);
    for (char& byte : lower)
        byte = byte >= 'A' && byte <= 'Z' ? static_cast<char>(byte + 32) : byte;
    return lower;
}

}  // namespace pmc::harness::grade
