// A submission: its kind, its name, and the paths that must be hidden from it.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/language.hpp"

namespace pmc::harness::grade {

struct Submission {
    enum class Kind : std::uint8_t {
        Executable,
        Folder,
        Archive,
        /// A command with `{src}`, or a name such as `gcc`.
        Backend
    };
    /// One student's files within a download of a whole class.
    struct ClassPart {
        /// The folder or archive that holds the members: `path`, or an archive from inside it.
        Path container;
        /// The student's files and folders, relative to the container.
        std::vector<Path> members;
        std::string student;
        /// Distinguishes students with the same name. May be empty.
        std::string id;
        /// Keeps the container on disk, if it had to be unpacked from another archive.
        std::shared_ptr<const ScratchFolder> scratch;
    };
    Kind kind = Kind::Backend;
    /// Unique in the class, and safe as a folder's name.
    std::string name;
    /// The argument as the teacher typed it.
    std::string given;
    /// Absolute. Empty for a `Backend`.
    Path path;
    /// If present, `kind`, `given` and `path` describe the whole class download.
    std::optional<ClassPart> class_part;
};

/// Turns command-line arguments into submissions, sorted by name and without duplicates. Skips the
/// teacher's `own` files, which a pattern such as `class/*` may include. Throws UserError if an
/// argument does not exist, or if no submission is left.
std::vector<Submission> identify_submissions(const std::vector<std::string>& given,
                                             const Language& language, std::span<const Path> own);

/// Gives each submission a unique name, and sorts them by name.
void assign_names(std::vector<Submission>& everyone, const Language& language);

/// Whether the name is safe as a folder's name, as every submission's name is.
bool is_safe_name(std::string_view name);

/// Whether the folder holds more than submissions, as a home folder or /tmp does.
bool is_shared_folder(const Path& folder);

/// Returns the paths that hide the other submissions and the `secrets` from one submission.
HiddenPaths hidden_paths_for(const Submission& submission, std::span<const Submission> everyone,
                             std::span<const Path> secrets);

/// Returns the sorted entries below a folder, except hidden paths. Does not follow links.
std::vector<Path> entries_below(const Path& folder, const HiddenPaths& hidden_paths);

/// Returns a hash that changes when the submission does, or "" if changes cannot be detected.
std::string fingerprint_of(const Submission& submission, const HiddenPaths& hidden_paths,
                           Isolation isolation);

}  // namespace pmc::harness::grade
