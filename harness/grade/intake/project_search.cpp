// Searches a submission breadth first, and takes the first of these that it finds:
//
// 1. A folder with a build file, or with a script for its compiler, outside `tests`, `report` and
//    the like.
// 2. A project in an archive, found by the same search.
// 3. Any folder with a build file or a compiler. A binary comes last, since it may be stale.
//
// If there are several candidates, `choose` picks the student's latest attempt.

#include "harness/grade/intake/project_search.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <set>
#include <tuple>

#include "harness/grade/intake/build_plan.hpp"
#include "harness/grade/intake/build_system.hpp"
#include "harness/grade/intake/file_names.hpp"
#include "harness/grade/submission.hpp"
#include "support/text/text.hpp"

namespace pmc::harness::grade {
namespace {

namespace fs = std::filesystem;

constexpr int deepest_project = 6;
constexpr int deepest_archive = 4;

/// Returns the folder's entries in sorted order, except those that start with a dot.
std::vector<Path> visible_entries_of(const Path& folder) {
    std::vector<Path> entries;
    std::error_code error;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder, error)) {
        if (!entry.path().filename().native().starts_with('.')) entries.push_back(entry.path());
    }
    std::sort(entries.begin(), entries.end());
    return entries;
}

/// Returns the folders by depth: the folder itself, then its subfolders, and so on.
std::vector<std::vector<Path>> levels_below(const Path& folder) {
    std::vector<std::vector<Path>> levels{{folder}};
    while (std::ssize(levels) < deepest_project) {
        std::vector<Path> next;
        for (const Path& outer : levels.back()) {
            for (const Path& entry : visible_entries_of(outer)) {
                if (file_type(entry) == FileType::Folder && !is_build_directory(entry))
                    next.push_back(entry);
            }
        }
        levels.push_back(std::move(next));
    }
    return levels;
}

/// Archives often wrap everything in a folder or two.
Path without_wrappers(Path folder) {
    while (true) {
        const std::vector<Path> inside = visible_entries_of(folder);
        if (inside.size() != 1 || file_type(inside.front()) != FileType::Folder) return folder;
        folder = inside.front();
    }
}

fs::file_time_type newest_file_below(const Path& folder) {
    fs::file_time_type newest = fs::file_time_type::min();
    for (const Path& entry : entries_below(folder, {})) {
        if (fs::is_regular_file(fs::symlink_status(entry)))
            newest = std::max(newest, fs::last_write_time(entry));
    }
    return newest;
}

std::size_t owners_of(const std::vector<Path>& paths) {
    std::set<std::string> owners;
    for (const Path& path : paths) {
        const auto named = parse_platform_name(path.filename());
        owners.insert(owner_in_name(named ? named->student : path.string()));
    }
    return owners.size() - owners.count("");
}

std::size_t platform_students_of(const std::vector<Path>& paths) {
    std::set<std::string> students;
    for (const Path& path : paths) {
        for (const Path& part : path) {
            if (const auto named = parse_platform_name(part)) students.insert(named->student);
        }
    }
    return students.size();
}

class ProjectSearch {
  public:
    ProjectSearch(const Path& compiler, const Settings& settings, Unpacker& unpacker)
        : compiler_(compiler), settings_(settings), unpacker_(unpacker) {}

    std::optional<Path> search(const Path& folder, int archive_depth) {
        const auto levels = levels_below(folder);
        // A teacher's own command has its own relative paths, so only skip wrapping folders and
        // archives.
        if (settings_.build || has_compiler_command(settings_)) {
            const auto inner = is_only_packaging(levels)
                                   ? in_archives(folder, levels, archive_depth)
                                   : std::nullopt;
            return inner.value_or(without_wrappers(folder));
        }
        const auto is_sure = [&](const Path& each) {
            return !is_auxiliary_path(each.lexically_relative(folder)) &&
                   (!build_systems_of(each).empty() || compiler_type_in(each) == FileType::Script);
        };
        const auto is_possible = [&](const Path& each) {
            return !build_systems_of(each).empty() || compiler_type_in(each);
        };
        if (auto project = shallowest(folder, levels, is_sure)) return project;
        if (auto project = in_archives(folder, levels, archive_depth)) return project;
        return shallowest(folder, levels, is_possible);
    }

    std::vector<std::string> notes;
    /// An error message for each archive that could not be unpacked.
    std::vector<std::string> troubles;
    /// The folders into which the other archives were unpacked.
    std::vector<Path> unpacked;

  private:
    using Levels = std::vector<std::vector<Path>>;

    struct Candidate {
        /// The path of the folder or the archive, as the student knows it.
        Path label;
        Path project;
        std::optional<fs::file_time_type> archive_time;
    };

    [[nodiscard]] std::optional<FileType> compiler_type_in(const Path& folder) const {
        std::error_code error;
        if (!fs::is_regular_file(folder / compiler_, error)) return std::nullopt;
        return file_type(folder / compiler_);
    }

    [[nodiscard]] bool is_only_packaging(const Levels& levels) const {
        for (const char* tool : {"unzip", "tar", "bsdtar", "7z", "unrar"}) {
            if (mentions(settings_.build.value_or(""), tool)) return false;
        }
        for (const auto& level : levels) {
            for (const Path& folder : level) {
                for (const Path& entry : visible_entries_of(folder)) {
                    const FileType type = file_type(entry);
                    if (type != FileType::Folder && type != FileType::Archive &&
                        !is_document(entry))
                        return false;
                }
            }
        }
        return true;
    }

    std::optional<Path> shallowest(const Path& folder, const Levels& levels,
                                   const std::function<bool(const Path&)>& is_project) {
        for (const auto& level : levels) {
            std::vector<Candidate> found;
            for (const Path& each : level) {
                if (is_project(each)) found.push_back({each.lexically_relative(folder), each});
            }
            if (found.empty()) continue;
            const Path project = choose(std::move(found)).project;
            const bool is_above =
                project != folder && is_scripts_folder(project) && !compiler_type_in(project);
            return is_above ? project.parent_path() : project;
        }
        return std::nullopt;
    }

    std::optional<Path> in_archives(const Path& folder, const Levels& levels, int depth) {
        std::vector<Candidate> found;
        for (const auto& level : levels) {
            for (const Path& outer : level) {
                for (const Path& entry : visible_entries_of(outer)) {
                    if (file_type(entry) != FileType::Archive) continue;
                    if (auto candidate = in_archive(entry, entry.lexically_relative(folder), depth))
                        found.push_back(std::move(*candidate));
                }
            }
        }
        // If an archive could not be unpacked, do not grade an archive of tests in its place.
        if (!troubles.empty())
            std::erase_if(found,
                          [](const Candidate& each) { return is_auxiliary_path(each.label); });
        if (found.empty()) return std::nullopt;
        const Candidate chosen = choose(std::move(found));
        notes.push_back(
            fmt::format("The archive {} is unpacked.", summarize_paths({chosen.label})));
        return chosen.project;
    }

    std::optional<Candidate> in_archive(const Path& archive, const Path& label, int depth) {
        if (depth == deepest_archive)
            throw Unbuildable(fmt::format("its archives are nested more than {} deep", depth));
        const fs::file_time_type time = fs::last_write_time(archive);
        const std::string stem = abbreviate(without_archive_ending(archive.filename()), 40);
        Path target = archive.parent_path() / stem;
        for (int copy = 2; fs::exists(fs::symlink_status(target)); ++copy)
            target = archive.parent_path() / fmt::format("{}-{}", stem, copy);
        try {
            unpacker_.unpack(archive, target);
        } catch (const Unbuildable& cause) {
            troubles.push_back(fmt::format("in {}, {}", summarize_paths({label}), cause.what()));
            return std::nullopt;
        }
        fs::remove(archive);
        unpacked.push_back(target);
        const auto project = search(target, depth + 1);
        if (!project) return std::nullopt;
        return Candidate{label, *project, time};
    }

    Candidate choose(std::vector<Candidate> found) {
        if (platform_students_of(labels_of(found)) > 1)
            throw Unbuildable("it holds several students' work: give their class as an argument");
        const auto prefer = [&](const auto& is_better) {
            if (std::ranges::any_of(found, is_better)) std::erase_if(found, std::not_fn(is_better));
        };
        prefer([](const Candidate& each) { return !is_auxiliary_path(each.label); });
        prefer([](const Candidate& each) { return !is_scripts_folder(each.project); });
        // Numbered attempts may differ in any way, so do not choose among them by their contents.
        if (!attempt_numbers(labels_of(found))) {
            prefer([&](const Candidate& each) {
                return compiler_type_in(each.project) ||
                       std::ranges::any_of(build_systems_of(each.project), [&](const auto& system) {
                           return mentions(text_of_small_file(system.file),
                                           compiler_.filename().native());
                       });
            });
        }
        if (found.size() == 1) return found.front();

        const std::vector<Path> labels = labels_of(found);
        // Treat archives as one student's attempts whatever their names, unless the names suggest
        // enough people for a class.
        if (owners_of(labels) > (found.front().archive_time ? 3 : 1)) {
            throw Unbuildable(fmt::format(
                "it holds {} projects ({}), and no makefile above them. If it is a whole class, "
                "give --split",
                found.size(), summarize_paths(labels)));
        }
        if (const auto numbers = attempt_numbers(labels)) {
            const auto highest = std::max_element(numbers->begin(), numbers->end());
            found = {found[static_cast<std::size_t>(highest - numbers->begin())]};
        }
        // Files that were downloaded together have nearly equal times, in no useful order, so treat
        // times within a minute as tied.
        if (const auto last = std::ranges::max(found, {}, &Candidate::archive_time).archive_time) {
            prefer([&](const Candidate& each) {
                return each.archive_time > *last - std::chrono::minutes(1);
            });
        }
        Candidate latest = std::ranges::max(found, {}, [](const Candidate& each) {
            return std::tuple(newest_file_below(each.project), each.archive_time, each.label);
        });
        notes.push_back(
            fmt::format("It holds several projects: {}. {} seems the latest, and is graded.",
                        summarize_paths(labels), summarize_paths({latest.label})));
        return latest;
    }

    static std::vector<Path> labels_of(const std::vector<Candidate>& candidates) {
        std::vector<Path> labels(candidates.size());
        std::ranges::transform(candidates, labels.begin(), &Candidate::label);
        return labels;
    }

    const Path& compiler_;
    const Settings& settings_;
    Unpacker& unpacker_;
};

}  // namespace

bool has_compiler_command(const Settings& settings) {
    return settings.compiler && settings.compiler->find("{src}") != std::string::npos;
}

Path expected_compiler(const CourseConventions& conventions, const Settings& settings) {
    if (has_compiler_command(settings)) return {};
    return settings.compiler.value_or(std::string(conventions.compiler));
}

FoundProject find_project(const Path& top, const Path& compiler, const Settings& settings,
                          Unpacker& unpacker) {
    ProjectSearch search(compiler, settings, unpacker);
    const std::optional<Path> project = search.search(top, 0);
    // With a teacher's own command, the search accepts any folder as the project.
    const bool is_guess =
        !project || (search.unpacked.empty() && (settings.build || has_compiler_command(settings)));
    if (is_guess && !search.troubles.empty()) throw Unbuildable(search.troubles.front());
    for (const std::string& trouble : search.troubles)
        search.notes.push_back(fmt::format("One file is left out: {}.", trouble));
    return {
        project.value_or(without_wrappers(search.unpacked.empty() ? top : search.unpacked.back())),
        std::move(search.notes)};
}

}  // namespace pmc::harness::grade
