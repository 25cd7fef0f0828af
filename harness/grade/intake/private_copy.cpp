#include "harness/grade/intake/private_copy.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "harness/grade/intake/build_system.hpp"
#include "harness/grade/intake/file_names.hpp"
#include "support/text/text.hpp"

namespace pmc::harness::grade {
namespace {

namespace fs = std::filesystem;

/// Copies files, folders and links, under one size limit for all of them.
class Copier {
  public:
    explicit Copier(const HiddenPaths& hidden_paths) : hidden_paths_(hidden_paths) {}

    void copy(const Path& original, const Path& target) {
        make_directories(target.parent_path());
        copy_entry(original, target);
        if (file_type(original) != FileType::Folder) return;
        for (const Path& entry : entries_below(original, hidden_paths_)) {
            const Path path = entry.lexically_relative(original);
            const auto is_metadata = [](const Path& part) {
                return is_macos_metadata(part.native());
            };
            if (std::ranges::none_of(path, is_metadata)) copy_entry(entry, target / path);
        }
    }

  private:
    /// Preserves modification times, since `make` depends on them.
    void copy_entry(const Path& entry, const Path& copy) {
        const fs::file_status status = fs::symlink_status(entry);
        if (fs::is_directory(status)) fs::create_directory(copy);
        if (fs::is_symlink(status)) fs::copy_symlink(entry, copy);
        if (!fs::is_regular_file(status)) return;
        bytes_ += fs::file_size(entry);
        if (bytes_ > Quota().disk_bytes) throw Unbuildable("the folder holds more than 1 GiB");
        fs::copy_file(entry, copy);
        fs::permissions(copy, fs::perms::owner_write, fs::perm_options::add);
        fs::last_write_time(copy, fs::last_write_time(entry));
    }

    const HiddenPaths& hidden_paths_;
    std::uintmax_t bytes_ = 0;
};

/// Moves a student's `members` of a class into `target`, under the names that the student gave
/// them.
void gather(const std::vector<Path>& members, const Path& target) {
    if (members.size() == 1 && file_type(members.front()) == FileType::Folder) {
        fs::rename(members.front(), target);
        return;
    }
    make_directories(target);
    // Sort by upload order, so that a later upload overwrites an earlier one.
    std::multimap<std::optional<std::int64_t>, Path> in_order;
    std::string all_text;
    for (const Path& member : members) {
        in_order.emplace(parse_platform_name(member.filename()).value_or(PlatformName()).file_id,
                         member);
        all_text += text_of_small_file(member) + '\n';
    }
    for (const auto& [file_id, member] : in_order) {
        const FileType type = file_type(member);
        std::string name = parse_platform_name(member.filename()).value_or(PlatformName()).file;
        // An archive keeps its file id, which orders the attempts.
        const bool keeps_name = name.empty() || name == "." || name == ".." ||
                                type == FileType::Folder || (file_id && type == FileType::Archive);
        if (keeps_name) {
            name = member.filename();
        } else if (file_id && !mentions(all_text, Path(name).stem().native()) &&
                   !mentions(all_text, name)) {
            name = without_upload_number(name);
        }
        fs::rename(member, target / name);
    }
}

void copy_class_part(const Submission::ClassPart& class_part, const HiddenPaths& hidden_paths,
                     const Path& target, Unpacker& unpacker) {
    const Path staging = target.parent_path() / "class";
    if (fs::is_directory(class_part.container)) {
        Copier copier(hidden_paths);
        for (const Path& member : class_part.members)
            copier.copy(class_part.container / member, staging / member);
    } else {
        try {
            unpacker.unpack(class_part.container, staging, class_part.members);
        } catch (const UnreadableArchive& cause) {
            // The student did not make this archive, so report it as ungraded and not as a zero.
            throw UserError(replace_all(cause.what(), "the archive", "the class's archive"));
        }
    }
    std::vector<Path> members;
    members.reserve(class_part.members.size());
    for (const Path& member : class_part.members) members.push_back(staging / member);
    gather(members, target);
}

void copy_executable(const Path& file, const HiddenPaths& hidden_paths, const Path& target) {
    if (!is_shared_folder(file.parent_path())) {
        try {
            Copier(hidden_paths).copy(file.parent_path(), target);
        } catch (const std::runtime_error&) {
            // The folder is too large or unreadable, so it is not the script's own. Copy only the
            // file.
            fs::remove_all(target);
        }
    }
    // The executable may be a link to a file elsewhere, so copy the link's target.
    fs::remove(target / file.filename());
    Copier(hidden_paths).copy(fs::canonical(file), target / file.filename());
}

}  // namespace

void make_private_copy(const Submission& submission, const HiddenPaths& hidden_paths,
                       const Path& target, Unpacker& unpacker) {
    if (submission.class_part) {
        copy_class_part(*submission.class_part, hidden_paths, target, unpacker);
    } else if (submission.kind == Submission::Kind::Archive) {
        unpacker.unpack(submission.path, target);
    } else if (submission.kind == Submission::Kind::Folder) {
        Copier(hidden_paths).copy(submission.path, target);
    } else {
        copy_executable(submission.path, hidden_paths, target);
    }
}

}  // namespace pmc::harness::grade
