// Decides whether an argument is one submission or a whole class. A folder or an archive is a class
// if it has no build file or compiler of its own, and either
//
// - its entries have Moodle's or Canvas's names, or
// - most of its entries that hold a project or an archive are named after different people, and not
//   after the parts or the versions of one project.
//
// The second sign is weaker. If other arguments suggest that each argument is one student, more
// people are needed. `ClassReader::layout_of` rates the evidence, and `split_classes` acts on it.
//
// A class in an archive is only listed here. Each student's part is unpacked separately when it is
// graded, so that one student's files cannot use up another's limits.

#include "harness/grade/intake/class_split.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <tuple>

#include "harness/grade/intake/archives.hpp"
#include "harness/grade/intake/build_system.hpp"
#include "harness/grade/intake/file_names.hpp"
#include "harness/grade/intake/project_search.hpp"
#include "support/parallel.hpp"
#include "support/text/text.hpp"

namespace pmc::harness::grade {
namespace {

namespace fs = std::filesystem;

/// The entries of a folder or an archive, down to a limited depth.
struct FileTree {
    static constexpr int deepest = 8;

    FileType type = FileType::Folder;
    std::map<std::string, FileTree> entries;
    bool has_git = false;

    void add(const Path& path, FileType its_type) {
        FileTree* tree = this;
        int depth = 0;
        for (const Path& part : path) {
            tree->type = FileType::Folder;
            tree->has_git = tree->has_git || part == ".git";
            if (part.native().starts_with('.') || is_macos_metadata(part.native()) ||
                ++depth > deepest)
                return;
            tree = &tree->entries[part];
        }
        if (tree->entries.empty()) tree->type = its_type;
    }

    [[nodiscard]] bool has_file(const Path& path) const {
        const FileTree* tree = this;
        for (const Path& part : path.lexically_normal()) {
            const auto entry = tree->entries.find(part);
            if (entry == tree->entries.end()) return false;
            tree = &entry->second;
        }
        return tree->type != FileType::Folder;
    }
};

struct ClassMember {
    std::string name;
    /// The platform's id for the student, or else the name of the folder that holds the work.
    std::string id;
    std::vector<Path> members;
};

struct ClassLayout {
    /// How sure it is that this is a class. `Strong` is always split, and `Weak` only if all the
    /// arguments look like classes. `Doubtful` only gives the teacher a warning.
    enum class Evidence : std::uint8_t { None, Doubtful, Weak, Strong };
    Evidence evidence = Evidence::None;
    std::vector<ClassMember> students;
    std::vector<Path> left_out;
};
using Evidence = ClassLayout::Evidence;

struct PlatformStudent {
    std::string id;
    std::string name;

    bool operator<(const PlatformStudent& other) const {
        return std::tie(id, name) < std::tie(other.id, other.name);
    }
};

bool is_moodle_name(const std::string& name) {
    const auto parsed = parse_platform_name(name);
    return parsed && parsed->platform == PlatformName::Platform::Moodle;
}

/// Groups `names` by student, if they come from a platform's download.
std::map<PlatformStudent, std::vector<Path>> platform_groups(
    const std::vector<std::string>& names) {
    std::map<PlatformStudent, std::vector<Path>> moodle;
    auto canvas = moodle;
    std::size_t canvas_files = 0;
    std::set<std::string> canvas_students;
    bool has_real_ids = true;
    std::size_t canvas_archives = 0;
    for (const std::string& name : names) {
        const auto parsed = parse_platform_name(name);
        if (!parsed) continue;
        const bool is_moodle = parsed->platform == PlatformName::Platform::Moodle;
        // Canvas removes every character that is not a letter, which can leave an empty name.
        const std::string& student = parsed->student.empty() ? parsed->student_id : parsed->student;
        (is_moodle ? moodle : canvas)[{parsed->student_id, student}].emplace_back(name);
        if (is_moodle) continue;
        ++canvas_files;
        canvas_archives += archive_stem(name) ? 1U : 0U;
        canvas_students.insert(parsed->student);
        has_real_ids =
            has_real_ids && parsed->student_id.size() > 2 && parsed->file_id.value_or(100) >= 100;
    }
    // A date, as in `project_2024_11_03.zip`, has the shape of Canvas's ids.
    const bool is_one_name = canvas_students.size() == 1;
    const bool is_false_match =
        is_one_name && (!has_real_ids || owner_in_name(*canvas_students.begin()).empty() ||
                        (canvas.size() == 1 && canvas_archives > 1));
    if (2 * canvas_files > names.size() && !is_false_match) moodle.merge(canvas);
    return moodle;
}

class ClassReader {
  public:
    explicit ClassReader(const SplitOptions& options)
        : options_(options),
          compiler_(expected_compiler(options.language.conventions, options.settings)) {}

    struct Reading {
        Submission::ClassPart class_part;
        ClassLayout layout;
        std::optional<std::string> trouble;
    };

    /// Reads a folder or an archive as a possible class. Only `class_part.container` must be set.
    [[nodiscard]] Reading read(Submission::ClassPart class_part, int archive_depth = 0) const {
        FileTree top;
        std::optional<std::string> trouble;
        if (fs::is_directory(class_part.container)) {
            add_folder(class_part.container, top);
        } else {
            Listing listing = list_archive(class_part.container, options_.isolation);
            for (const Listing::Entry& entry : listing.entries) top.add(entry.path, entry.type);
            trouble = std::move(listing.trouble);
        }
        Path place;
        const FileTree* tree = &top;
        while (const auto* only = wrapped_entry_of(*tree)) {
            place /= only->first;
            tree = &only->second;
        }
        if (tree->type != FileType::Archive) {
            ClassLayout layout = layout_of(*tree, place);
            if (layout.evidence == Evidence::Weak && layout.students.size() > 1 && !trouble &&
                has_one_compiler(class_part.container, layout))
                layout.evidence = Evidence::Doubtful;
            return {class_part, std::move(layout), trouble};
        }

        constexpr int deepest_class = 2;
        if (archive_depth == deepest_class) return {};
        if (fs::is_directory(class_part.container))
            return read({class_part.container / place}, archive_depth + 1);
        const auto scratch = std::make_shared<const ScratchFolder>();
        Unpacker(options_.isolation).unpack(class_part.container, *scratch / "class", {place});
        return read({.container = *scratch / "class" / place, .scratch = scratch},
                    archive_depth + 1);
    }

  private:
    /// Whether exactly one entry can make the compiler. If so, this is probably one project whose
    /// parts have unusual names.
    [[nodiscard]] bool has_one_compiler(Path container, const ClassLayout& layout) const {
        const ScratchFolder scratch;
        if (!fs::is_directory(container)) {
            try {
                Unpacker(options_.isolation).unpack(container, scratch / "all");
            } catch (const Unbuildable&) {
                return false;
            }
            container = scratch / "all";
        }
        const std::string name = compiler_.filename();
        const auto may_make_compiler = [&](const Path& file) {
            const auto tool = build_tool_for(file.filename().native());
            if (tool == BuildSystem::Tool::Make) return mentions(text_of_small_file(file), name);
            return tool || file.filename() == name || file_type(file) == FileType::Archive;
        };
        return 1 == std::ranges::count_if(layout.students, [&](const ClassMember& student) {
                   const Path entry = container / student.members.front();
                   return file_type(entry) != FileType::Folder ||
                          std::ranges::any_of(entries_below(entry, {}), may_make_compiler);
               });
    }

    void add_folder(const Path& folder, FileTree& tree) const {
        for (fs::recursive_directory_iterator
                 entry(folder, fs::directory_options::skip_permission_denied),
             end;
             entry != end; ++entry) {
            const bool is_own = std::ranges::count(options_.own, entry->path()) > 0;
            if (is_own || entry.depth() >= FileTree::deepest ||
                entry->path().filename().native().starts_with('.'))
                entry.disable_recursion_pending();
            if (!is_own)
                tree.add(entry->path().lexically_relative(folder), file_type(entry->path()));
        }
    }

    [[nodiscard]] bool is_project(const FileTree& tree) const {
        const std::string commands =
            options_.settings.build.value_or("") + ' ' + options_.settings.compiler.value_or("");
        return tree.has_file(compiler_) ||
               std::ranges::any_of(tree.entries, [&](const auto& entry) {
                   const auto& [name, inner] = entry;
                   // A single letter is more likely a flag than a folder.
                   return (inner.type != FileType::Folder && build_tool_for(name)) ||
                          (name.size() > 1 && mentions(commands, name));
               });
    }

    [[nodiscard]] bool holds_work(const FileTree& tree) const {
        return tree.type == FileType::Archive || is_project(tree) ||
               std::ranges::any_of(tree.entries,
                                   [&](const auto& entry) { return holds_work(entry.second); });
    }

    [[nodiscard]] bool is_loose_work(const std::string& name) const {
        const PlatformName named = parse_platform_name(name).value_or(PlatformName());
        const std::string file = without_upload_number(named.file);
        return named.platform == PlatformName::Platform::Moodle || build_tool_for(file) ||
               file == compiler_;
    }

    /// Returns the tree's only folder or archive, if the other files are not student work. Returns
    /// null if there is no such entry, or if a platform has named an entry after a student.
    [[nodiscard]] const std::pair<const std::string, FileTree>* wrapped_entry_of(
        const FileTree& tree) const {
        const std::pair<const std::string, FileTree>* only = nullptr;
        for (const auto& entry : tree.entries) {
            const FileType type = entry.second.type;
            if (!platform_groups({entry.first}).empty()) return nullptr;
            if (type == FileType::Other && (is_document(entry.first) || !is_project(tree)))
                continue;
            if (only != nullptr || (type != FileType::Folder && type != FileType::Archive))
                return nullptr;
            only = &entry;
        }
        return only;
    }

    [[nodiscard]] Evidence evidence_of_people(const FileTree& tree) const {
        constexpr std::size_t too_many_for_one_project = 4;
        if (tree.has_git) return Evidence::None;
        std::set<std::string> people;
        std::size_t parts = 0;
        bool has_main_part = false;
        for (const auto& [name, inner] : tree.entries) {
            if (inner.type != FileType::Folder && inner.type != FileType::Archive) continue;
            const std::string owner = owner_in_name(name);
            // A one-letter name counts as a student. Even `c` then does not mean the language.
            if (owner.empty() && without_archive_ending(name).size() > 1) {
                // A class can also have tests and a skeleton beside it, so those are no evidence.
                if (is_auxiliary_path(name)) continue;
                ++parts;
                has_main_part = has_main_part || holds_work(inner);
            } else if (holds_work(inner)) {
                people.insert(owner);
            }
        }
        if (people.size() < 2 || people.size() <= parts) return Evidence::None;
        if (people.size() >= too_many_for_one_project) return Evidence::Strong;
        return has_main_part ? Evidence::None : Evidence::Weak;
    }

    [[nodiscard]] ClassLayout layout_of(const FileTree& tree, const Path& place) const {
        ClassLayout layout;
        std::vector<std::string> names;
        names.reserve(tree.entries.size());
        for (const auto& entry : tree.entries) names.push_back(entry.first);
        std::set<std::string> taken;
        for (const auto& [student, entries] : platform_groups(names)) {
            layout.students.push_back({student.name, student.id});
            for (const Path& entry : entries)
                layout.students.back().members.push_back(place / entry);
            taken.insert(entries.begin(), entries.end());
        }
        // Moodle's names are unambiguous, so they mark a class even beside a teacher's makefile.
        if (!is_project(tree) ||
            (layout.students.size() > 1 && std::ranges::all_of(taken, is_moodle_name))) {
            layout.evidence = layout.students.size() > 1
                                  ? Evidence::Strong
                                  : std::max(evidence_of_people(tree),
                                             taken.empty() ? Evidence::None : Evidence::Weak);
        }
        // Test files can have names like Canvas's, so require some student work.
        if (!holds_work(tree) && std::ranges::none_of(taken, [&](const std::string& name) {
                return is_loose_work(name);
            }))
            layout.evidence = Evidence::None;
        bool has_groups = false;
        bool has_other_work = is_project(tree);
        for (const auto& [name, inner] : tree.entries) {
            if (taken.contains(name)) continue;
            const bool is_group = add_entry(inner, place / name, layout);
            has_groups = has_groups || (is_group && !is_auxiliary_path(name));
            has_other_work = has_other_work || (!is_group && holds_work(inner));
        }
        if (has_groups && !has_other_work)
            layout.evidence = std::max(layout.evidence, Evidence::Weak);
        return layout;
    }

    /// Adds an entry that no platform has named: a student, a stray file, or a group of students.
    /// Returns whether the entry is a group.
    bool add_entry(const FileTree& tree, const Path& path, ClassLayout& layout) const {
        const bool is_teachers =
            tree.type == FileType::Folder && !holds_work(tree) &&
            (is_auxiliary_path(path.filename()) || tree.has_file("grades.json"));
        if (tree.type == FileType::Other || tree.type == FileType::Link || is_teachers) {
            layout.left_out.push_back(path);
            return false;
        }
        if (const ClassLayout group = layout_of(tree, path); group.evidence == Evidence::Strong) {
            layout.students.insert(layout.students.end(), group.students.begin(),
                                   group.students.end());
            layout.left_out.insert(layout.left_out.end(), group.left_out.begin(),
                                   group.left_out.end());
            return true;
        }
        const std::string name = path.filename();
        layout.students.push_back(
            {tree.type == FileType::Archive ? without_archive_ending(name) : name,
             path.parent_path().filename(),
             {path}});
        return false;
    }

    const SplitOptions& options_;
    Path compiler_;
};

bool is_container(const Submission& each) {
    return each.kind == Submission::Kind::Folder || each.kind == Submission::Kind::Archive;
}

Submission student_of(const Submission& whole, Submission::ClassPart class_part,
                      const ClassMember& student) {
    class_part.members = student.members;
    class_part.student = to_nfc(student.name);
    class_part.id = student.id;
    return {.kind = whole.kind,
            .given = whole.given,
            .path = whole.path,
            .class_part = std::move(class_part)};
}

/// Handles `download/*`, which gives each loose file as an argument. Removes the files that a
/// platform has named from `given`, and returns one submission for each of their students.
std::vector<Submission> take_loose_files(std::vector<Submission>& given) {
    std::map<Path, std::vector<std::string>> names_by_folder;
    for (const Submission& each : given) {
        if (!each.path.empty() && fs::is_regular_file(fs::symlink_status(each.path)))
            names_by_folder[each.path.parent_path()].push_back(each.path.filename());
    }
    std::vector<Submission> students;
    for (const auto& [folder, names] : names_by_folder) {
        for (const auto& [student, files] : platform_groups(names)) {
            const Submission whole{
                .kind = Submission::Kind::Folder, .given = folder / files.front(), .path = folder};
            students.push_back(student_of(whole, {folder}, {student.name, student.id, files}));
            for (const Path& file : files) {
                const Path path = folder / file;
                std::erase_if(given, [&](const Submission& each) { return each.path == path; });
            }
        }
    }
    return students;
}

/// Moodle puts the text that a student typed in a second folder, beside the one with the files.
void drop_typed_text(std::vector<Submission>& given) {
    std::set<Path> paths;
    for (const Submission& each : given) paths.insert(each.path);
    std::erase_if(given, [&](const Submission& each) {
        const Path files = each.path.parent_path() / replace_all(each.path.filename().native(),
                                                                 "_assignsubmission_onlinetext",
                                                                 "_assignsubmission_file");
        return files != each.path && paths.contains(files);
    });
}

}  // namespace

Roster split_classes(std::vector<Submission> given, const SplitOptions& options) {
    if (options.splitting == Splitting::None) return {std::move(given)};
    Roster roster{take_loose_files(given)};
    drop_typed_text(given);
    const ClassReader reader(options);
    std::vector<ClassReader::Reading> readings(given.size());
    for_each_in_parallel(given.size(), options.jobs, [&](std::size_t index) {
        const Submission& each = given[index];
        if (!is_container(each) || is_moodle_name(each.path.filename())) return;
        try {
            readings[index] = reader.read({each.path});
        } catch (const Interrupted&) {
            throw;
        } catch (const std::runtime_error&) {
            // Grading it as one submission will hit the same error, and report it.
        }
    });
    bool are_all_classes = roster.everyone.empty();
    for (std::size_t index = 0; index < given.size(); ++index) {
        if (is_container(given[index]) && readings[index].layout.evidence < Evidence::Weak)
            are_all_classes = false;
    }
    for (std::size_t index = 0; index < given.size(); ++index) {
        const auto& [class_part, layout, trouble] = readings[index];
        const Submission& whole = given[index];
        const bool is_class =
            !layout.students.empty() && (options.splitting == Splitting::All ||
                                         layout.evidence == Evidence::Strong || are_all_classes);
        // A damaged class archive keeps its own row, which stands for the students who are missing.
        if (!is_class || trouble) roster.everyone.push_back(whole);
        if (!is_class && layout.evidence != Evidence::None && layout.students.size() > 1) {
            roster.warnings.push_back(fmt::format(
                "'{}' is graded as one submission. If it is a class, give it alone, with --split",
                whole.given));
        }
        if (!is_class) continue;
        for (const ClassMember& student : layout.students)
            roster.everyone.push_back(student_of(whole, class_part, student));
        if (trouble) {
            roster.warnings.push_back(
                fmt::format("students may be missing from '{}': {}", whole.given, *trouble));
        }
        for (const Path& path : layout.left_out) {
            roster.warnings.push_back(
                fmt::format("'{}' in '{}' is left out: it does not look like a student's work",
                            path.string(), whole.given));
        }
    }
    assign_names(roster.everyone, options.language);
    return roster;
}

}  // namespace pmc::harness::grade
