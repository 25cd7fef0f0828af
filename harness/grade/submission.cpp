// Turns the arguments of `pmc grade` into named submissions, and works out two things for each: the
// paths that its sandbox must hide, and a fingerprint that tells whether a stored grade is still
// valid.
//
// A submission is named after its file or folder, or after its student if it is part of a class
// download. Equal names are told apart by a parent folder, by the student's id, or else by a
// number.

#include "harness/grade/submission.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "harness/grade/intake/file_names.hpp"
#include "harness/grade/intake/private_copy.hpp"
#include "support/error.hpp"
#include "support/process/sandbox_view.hpp"
#include "support/text/text.hpp"

namespace pmc::harness::grade {
namespace {

namespace fs = std::filesystem;
using Kind = Submission::Kind;

Submission identify(const std::string& given, const Language& language) {
    std::error_code error;
    if (!given.empty() && fs::exists(fs::symlink_status(given, error))) {
        if (fs::is_directory(given, error)) return {Kind::Folder, "", given, fs::canonical(given)};
        const Path path = fs::canonical(fs::absolute(given).parent_path()) / Path(given).filename();
        const bool is_archive =
            file_type(path.filename().native(), first_bytes_of(path)) == FileType::Archive;
        return {is_archive ? Kind::Archive : Kind::Executable, "", given, path};
    }
    if (given.find("{src}") != std::string::npos) return {Kind::Backend, "", given};
    try {
        if (given.find('/') == std::string::npos && language.backends->make(given, {}))
            return {Kind::Backend, "", given};
    } catch (const UserError& refusal) {
        throw UserError(fmt::format("there is no file '{}', and {}", given, refusal.what()));
    }
    throw UserError(fmt::format("the submission '{}' does not exist", given));
}

/// Returns the names that the submission could have, the best first. A compiler at the course's
/// usual path, such as `alice/mcc`, is named after its folder.
std::vector<std::string> possible_names(const Submission& submission, const Language& language) {
    if (submission.kind == Kind::Backend) return {submission.given};
    std::vector<std::string> names;
    for (const Path& part : submission.path.relative_path()) names.insert(names.begin(), part);
    if (names.empty()) return {"submission"};
    if (submission.kind == Kind::Archive) names.front() = without_archive_ending(names.front());
    const std::string conventions = fmt::format("/{}", language.conventions.compiler);
    if (submission.kind == Kind::Executable && submission.path.native().ends_with(conventions)) {
        const auto parts = std::ranges::count(conventions, '/');
        if (std::ssize(names) > parts) names.erase(names.begin(), names.begin() + parts);
    }
    return names;
}

std::string safe_name(std::string_view wanted) {
    // A file name can have 255 bytes, and a character takes up to four.
    constexpr std::size_t most_characters = 60;
    std::string name = printable(abbreviate(wanted, most_characters));
    for (char& byte : name) {
        if (byte == '/' || byte == '\n' || byte == '\t') byte = '_';
    }
    return name.empty() || name.front() == '.' ? "_" + name : name;
}

void name_by_paths(std::vector<Submission>& everyone, const Language& language) {
    std::map<std::string, std::vector<Submission*>> namesakes;
    for (Submission& each : everyone) {
        if (!each.class_part) namesakes[possible_names(each, language).front()].push_back(&each);
    }
    for (const auto& [name, group] : namesakes) {
        // Name them after the innermost part of their paths in which they differ.
        const auto part = [&](const Submission* each, std::size_t level) {
            const std::vector<std::string> names = possible_names(*each, language);
            return level < names.size() ? names[level] : "";
        };
        for (Submission* each : group) each->name = name;
        for (std::size_t level = 1; !part(group.front(), level).empty(); ++level) {
            std::set<std::string> parts;
            for (const Submission* each : group) parts.insert(part(each, level));
            if (parts.size() == 1) continue;
            for (Submission* each : group) {
                if (!part(each, level).empty()) each->name = part(each, level);
            }
            break;
        }
    }
}

/// Names each part of a class download after its student. Students with the same name also get
/// their ids, or else the names of their downloads.
void name_after_students(std::vector<Submission>& everyone) {
    std::map<std::string, std::vector<Submission*>> namesakes;
    for (Submission& each : everyone) {
        if (each.class_part) each.name = each.class_part->student;
        namesakes[each.name].push_back(&each);
    }
    for (const auto& [name, group] : namesakes) {
        if (group.size() == 1) continue;
        std::set<std::string> ids;
        std::set<Path> classes;
        for (const Submission* each : group) {
            ids.insert(each->class_part ? each->class_part->id : "");
            classes.insert(each->path);
        }
        for (Submission* each : group) {
            if (!each->class_part) continue;
            if (ids.size() > 1 && !each->class_part->id.empty()) {
                each->name = fmt::format("{} ({})", name, each->class_part->id);
            } else if (classes.size() > 1) {
                each->name =
                    fmt::format("{} ({})", name, without_archive_ending(each->path.filename()));
            }
        }
    }
}

/// Lists each file's size and modification time. This replaces hashing for a folder that is too
/// large to read, or is not the submission's own.
std::string timestamps_below(const Path& folder, const HiddenPaths& hidden_paths) {
    std::string stamps;
    for (const Path& entry : entries_below(folder, hidden_paths)) {
        std::error_code error;
        if (!fs::is_regular_file(entry, error)) continue;
        stamps += fmt::format("{} {} {}\n", entry.string(), fs::file_size(entry, error),
                              fs::last_write_time(entry, error).time_since_epoch().count());
    }
    return stamps;
}

std::string content_hashes_below(const Path& folder, const HiddenPaths& hidden_paths) {
    std::string hashes;
    for (const Path& entry : entries_below(folder, hidden_paths)) {
        const fs::file_status status = fs::symlink_status(entry);
        const std::string contents = fs::is_regular_file(status) ? read_file(entry)
                                     : fs::is_symlink(status)    ? fs::read_symlink(entry).string()
                                                                 : "";
        hashes += fmt::format("{} {} {}\n", entry.lexically_relative(folder).string(),
                              static_cast<unsigned>(status.permissions()), stable_hash(contents));
    }
    return hashes;
}

}  // namespace

std::vector<Submission> identify_submissions(const std::vector<std::string>& given,
                                             const Language& language, std::span<const Path> own) {
    std::map<std::string, Submission> distinct;
    for (const std::string& each : given) {
        Submission submission = identify(each, language);
        if (std::ranges::count(own, submission.path) > 0) continue;
        const std::string key = submission.path.empty() ? each : submission.path.string();
        distinct.emplace(key, std::move(submission));
    }
    if (distinct.empty())
        throw UserError("the output folder, the config and its tests are no submissions");
    std::vector<Submission> everyone;
    everyone.reserve(distinct.size());
    for (auto& entry : distinct) everyone.push_back(std::move(entry.second));
    assign_names(everyone, language);
    return everyone;
}

void assign_names(std::vector<Submission>& everyone, const Language& language) {
    name_by_paths(everyone, language);
    name_after_students(everyone);
    std::set<std::string> taken;
    for (Submission& each : everyone) {
        const std::string name = each.name = safe_name(each.name);
        for (int copy = 2; !taken.insert(each.name).second; ++copy)
            each.name = fmt::format("{}-{}", name, copy);
    }
    std::ranges::sort(everyone, {}, &Submission::name);
}

bool is_shared_folder(const Path& folder) {
    return is_system_path(folder) || exposes_private_folder(folder);
}

bool is_safe_name(std::string_view name) {
    return !name.empty() && name.front() != '.' && name == printable(name) &&
           name.find('/') == std::string_view::npos;
}

HiddenPaths hidden_paths_for(const Submission& submission, std::span<const Submission> everyone,
                             std::span<const Path> secrets) {
    HiddenPaths hidden_paths{{secrets.begin(), secrets.end()}};
    const Path own = submission.kind == Kind::Executable ? submission.path.parent_path() : Path();
    for (const Submission& other : everyone) {
        if (other.kind == Kind::Backend) continue;
        if (other.class_part && other.kind == Kind::Folder) {
            if (!is_shared_folder(other.path) && other.path != own)
                hidden_paths.tools_only.push_back(other.path);
            const bool is_packed = other.class_part->container != other.path;
            for (const Path& member : other.class_part->members) {
                if (!is_packed) hidden_paths.hidden.push_back(other.path / member);
            }
            if (is_packed) hidden_paths.hidden.push_back(other.path);
            continue;
        }
        const Path around = other.path.parent_path();
        const bool is_apart = !is_shared_folder(around) && around != own;
        if (other.kind != Kind::Executable && is_apart) hidden_paths.tools_only.push_back(around);
        if (&other == &submission && !other.class_part) continue;
        // Another executable's folder holds its sources, so hide that folder too, unless this
        // submission is also in it.
        const bool hides_folder = other.kind == Kind::Executable && is_apart &&
                                  submission.kind != Kind::Backend &&
                                  !lies_within(submission.path, around);
        if (hides_folder) hidden_paths.hidden.push_back(around);
        if (other.path != own && !is_system_path(other.path))
            hidden_paths.hidden.push_back(other.path);
    }
    // All students of one class download add the same paths, so remove the duplicates.
    for (std::vector<Path>* paths : {&hidden_paths.hidden, &hidden_paths.tools_only})
        paths->erase(std::unique(paths->begin(), paths->end()), paths->end());
    return hidden_paths;
}

std::vector<Path> entries_below(const Path& folder, const HiddenPaths& hidden_paths) {
    std::vector<Path> entries;
    for (fs::recursive_directory_iterator
             entry(folder, fs::directory_options::skip_permission_denied),
         end;
         entry != end; ++entry) {
        if (std::ranges::count(hidden_paths.hidden, entry->path()) > 0) {
            entry.disable_recursion_pending();
        } else {
            entries.push_back(entry->path());
        }
    }
    std::sort(entries.begin(), entries.end());
    return entries;
}

std::string fingerprint_of(const Submission& submission, const HiddenPaths& hidden_paths,
                           Isolation isolation) {
    if (submission.kind == Kind::Backend) return "";
    std::string all;
    try {
        if (submission.class_part) {
            // Hash only this student's files, so that a new download keeps the unchanged grades.
            const ScratchFolder scratch;
            Unpacker unpacker(isolation);
            make_private_copy(submission, hidden_paths, scratch / "copy", unpacker);
            return fmt::format("{:016x}", stable_hash(content_hashes_below(scratch / "copy", {})));
        }
        std::error_code error;
        if (submission.kind == Kind::Folder) {
            all = content_hashes_below(submission.path, hidden_paths);
        } else if (fs::is_regular_file(submission.path, error)) {
            all = read_file(submission.path);
        }
        // A script is often only a wrapper for the files beside it, so include those.
        const Path around = submission.path.parent_path();
        const bool shares_folder = std::ranges::any_of(hidden_paths.hidden, [&](const Path& other) {
            return other.parent_path() == around && fs::is_regular_file(other, error) &&
                   (fs::status(other, error).permissions() & fs::perms::owner_exec) !=
                       fs::perms::none;
        });
        if (submission.kind == Kind::Executable && !all.starts_with("\177ELF") && !shares_folder &&
            !is_shared_folder(around)) {
            all += timestamps_below(around, hidden_paths);
        }
        all += std::to_string(static_cast<unsigned>(fs::status(submission.path).permissions()));
    } catch (const Interrupted&) {
        throw;
    } catch (const std::runtime_error&) {
        // Grading will fail on the same unreadable file, and report it.
        return "";
    }
    return fmt::format("{:016x}", stable_hash(all));
}

}  // namespace pmc::harness::grade
