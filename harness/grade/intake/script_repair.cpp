#include "harness/grade/intake/script_repair.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "harness/grade/intake/build_system.hpp"
#include "harness/grade/intake/file_names.hpp"
#include "harness/grade/intake/file_type.hpp"
#include "harness/grade/submission.hpp"
#include "support/process/sandbox_view.hpp"
#include "support/text/encoding.hpp"
#include "support/text/text.hpp"

namespace pmc::harness::grade {
namespace {

namespace fs = std::filesystem;

/// Returns the file's text as UTF-8 with Unix line ends. Returns nothing if the file needs no
/// repair, or has binary data that a repair would damage.
std::optional<std::string> with_unix_line_ends(const Path& file) {
    constexpr std::uintmax_t largest_script = std::uintmax_t{16} << 20;
    if (fs::file_size(file) > largest_script) return std::nullopt;
    const std::string bytes = read_file(file);
    std::string text;
    try {
        text = decode_text(bytes, file);
    } catch (const UserError&) {
        return std::nullopt;
    }
    // Keep a carriage return inside a line, as in `tr -d '^M'`, since it is intentional.
    const bool is_narrow = bytes.find('\0') == std::string::npos;
    if (is_narrow && bytes.find('\n') != std::string::npos) {
        text = replace_all(bytes, "\r\n", "\n");
        if (text.starts_with("\xEF\xBB\xBF")) text.erase(0, 3);
    }
    return text == bytes ? std::nullopt : std::optional(text);
}

bool is_read_by_make(const Path& file) {
    const std::string name = ascii_lowercase(file.filename().native());
    return name.starts_with("makefile") || name == "gnumakefile" || name.ends_with(".mk") ||
           name == ".depend";
}

/// Git and zip tools on Windows store a link as a file that holds only the link's target.
bool restore_link(const Path& file, const Path& top) {
    constexpr std::size_t longest_target = 200;
    if (file_type(file) != FileType::Other) return false;
    const std::string target = first_bytes_of(file, longest_target);
    const bool is_path = std::ranges::all_of(target, [](unsigned char byte) {
        return std::isalnum(byte) != 0 || byte == '/' || byte == '.' || byte == '_' || byte == '-';
    });
    const Path place = (file.parent_path() / target).lexically_normal();
    if (target.empty() || target.size() == longest_target || !is_path || place == file ||
        !lies_within(place, top))
        return false;
    fs::remove(file);
    fs::create_symlink(target, file);
    return true;
}

}  // namespace

bool has_execute_bit(const Path& file) {
    std::error_code error;
    return (fs::status(file, error).permissions() & fs::perms::owner_exec) != fs::perms::none;
}

bool needs_repair_to_run(const Path& file) {
    const FileType type = file_type(file.filename().native(), first_bytes_of(file));
    if (type == FileType::Program) return !has_execute_bit(file);
    if (type != FileType::Script && file.extension() != ".sh") return false;
    return !has_execute_bit(file) || with_unix_line_ends(file);
}

std::vector<std::string> repair_scripts(const Path& top, const Path& root, const Path& compiler) {
    std::vector<Path> converted;
    std::vector<Path> made_runnable;
    std::vector<std::string> notes;
    for (const Path& file : entries_below(top, {{root / ".git"}})) {
        if (!fs::is_regular_file(fs::symlink_status(file))) continue;
        if (file == compiler && restore_link(file, top)) {
            notes.push_back(fmt::format("{} holds only a path, and is taken for a link.",
                                        summarize_paths({file.lexically_relative(root)})));
            continue;
        }
        const FileType type = file_type(file);
        const bool is_script =
            type == FileType::Script ||
            (type == FileType::Other && (file.extension() == ".sh" || file == compiler));
        if (const auto text =
                is_script || is_read_by_make(file) ? with_unix_line_ends(file) : std::nullopt) {
            const fs::file_time_type time = fs::last_write_time(file);
            write_file(file, *text);
            fs::last_write_time(file, time);
            converted.push_back(file.lexically_relative(root));
        }
        if ((is_script || type == FileType::Program) && !has_execute_bit(file)) {
            fs::permissions(file, fs::perms::owner_exec, fs::perm_options::add);
            made_runnable.push_back(file.lexically_relative(root));
        }
    }
    if (!converted.empty()) {
        notes.push_back(fmt::format("Windows line ends (CRLF) or encodings are repaired in {}.",
                                    summarize_paths(converted)));
    }
    if (!made_runnable.empty())
        notes.push_back(
            fmt::format("The missing run bit is set on {}.", summarize_paths(made_runnable)));
    return notes;
}

}  // namespace pmc::harness::grade
