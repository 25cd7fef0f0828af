// Heuristics that tell from the name of a file or a folder who owns it and what it holds.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "support/files/files.hpp"

namespace pmc::harness::grade {

/// A name in a learning platform's download of all submissions.
struct PlatformName {
    enum class Platform : std::uint8_t { Moodle, Canvas };
    Platform platform = Platform::Moodle;
    std::string student;
    /// Distinguishes students with the same name.
    std::string student_id;
    /// Canvas numbers files in the order in which they are uploaded.
    std::optional<std::int64_t> file_id;
    /// The name that the student gave the file. Empty for a student's folder in Moodle.
    std::string file;
};

std::optional<PlatformName> parse_platform_name(const std::string& name);

/// Undoes Canvas's renaming of a second upload: `main-1.c` becomes `main.c`.
std::string without_upload_number(const Path& name);

/// Removes an archive's extension, even if a browser has changed it, as in `a.tar(1).gz`.
std::string without_archive_ending(const std::string& name);

/// Whether a part of the path has a name such as `tests` or `report`, for material that accompanies
/// a compiler.
bool is_auxiliary_path(const Path& path);

/// Whether the file's extension is that of a report, a picture or a table.
bool is_document(const Path& file);

/// Guesses the owner in a name, by removing dates and the words for projects, parts and versions.
/// Returns "dupont" for `projet_dupont_v2 (1).zip`, and "" for `src` or `part2`.
std::string owner_in_name(const std::string& name);

/// If the paths differ only in one number, as `p.zip`, `p (1).zip` and `p-v2.zip` do, returns that
/// number for each path, or 0 for a path without it.
std::optional<std::vector<std::int64_t>> attempt_numbers(const std::vector<Path>& paths);

/// Returns the name in Unicode's NFC form. macOS stores accents separately from their letters.
std::string to_nfc(const std::string& name);

/// Whether the text contains the name, other than as part of a longer name.
bool mentions(std::string_view text, std::string_view name);

/// Lists the first few paths for a message, as in "a, b, c, d and 2 more".
std::string summarize_paths(const std::vector<Path>& paths);

}  // namespace pmc::harness::grade
