// What the name of a file or a folder says about whose it is, and what it holds.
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
    /// Tells namesakes apart.
    std::string student_id;
    /// Canvas numbers files in the order in which they are uploaded.
    std::optional<std::int64_t> file_id;
    /// What the student called it. Empty for Moodle's folder of a student.
    std::string file;
};

std::optional<PlatformName> parse_platform_name(const std::string& name);

/// Canvas calls a second upload of `main.c` `main-1.c`.
std::string without_upload_number(const Path& name);

/// An archive's name less its ending, also where a browser has changed that: `a.tar(1).gz`.
std::string without_archive_ending(const std::string& name);

/// Whether a part of the path is named like `tests` or `report`, which lie beside a compiler.
bool is_side_path(const Path& path);

/// Whether it is named like a report, a picture or a list.
bool is_document(const Path& file);

/// What is left of a name without the words for a project, its parts, versions and dates. It is
/// "dupont" for `projet_dupont_v2 (1).zip`, and empty for `src` or `part2`.
std::string owner_in_name(const std::string& name);

/// For paths that differ only in one number, as `p.zip`, `p (1).zip` and `p-v2.zip` do: those
/// numbers, with 0 for none.
std::optional<std::vector<std::int64_t>> attempt_numbers(const std::vector<Path>& paths);

/// With each accent joined to its letter, as everyone but macOS writes it.
std::string composed(const std::string& name);

/// Whether the text holds the name, other than as a part of a longer one.
bool mentions(std::string_view text, std::string_view name);

/// "a, b, c and 2 more".
std::string some_of(const std::vector<Path>& paths);

}  // namespace pmc::harness::grade
