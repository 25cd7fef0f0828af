// What was handed in: its kind, its name, and what the others must not show it.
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
    /// One student's part of a whole class.
    struct Share {
        /// The folder or archive that holds the members: `path`, or an archive from inside it.
        Path container;
        /// The student's files and folders, from the container's top.
        std::vector<Path> members;
        std::string student;
        /// Tells namesakes apart, or is empty.
        std::string id;
        /// Holds the container, if that had to be unpacked.
        std::shared_ptr<const ScratchFolder> scratch;
    };
    Kind kind = Kind::Backend;
    /// Unique in the class, and safe as a folder's name.
    std::string name;
    /// As the teacher typed it.
    std::string given;
    /// Absolute. Empty for a `Backend`.
    Path path;
    /// If present, `kind`, `given` and `path` are the class's.
    std::optional<Share> share;
};

/// Sorted by name, and each once. `class/*` may take in the teacher's `own` files, which are
/// skipped. Throws UserError if one does not exist, or none is left.
std::vector<Submission> enrol(const std::vector<std::string>& given, const Language& language,
                              std::span<const Path> own);

/// Gives each a name of its own, and sorts them by it.
void give_names(std::vector<Submission>& everyone, const Language& language);

/// Whether `enrol` could have given this name.
bool is_safe_name(std::string_view name);

/// Whether the folder holds more than submissions, as a home or /tmp does.
bool is_common_ground(const Path& folder);

/// Keeps the rest of the class and the `secrets` out of one submission's sight.
HiddenPaths hidden_paths_for(const Submission& submission, std::span<const Submission> everyone,
                             std::span<const Path> secrets);

/// The entries below a folder, sorted, less what is hidden. Links are not followed.
std::vector<Path> entries_below(const Path& folder, const HiddenPaths& hidden_paths);

/// Changes when the submission does. Empty where that cannot be known.
std::string fingerprint_of(const Submission& submission, const HiddenPaths& hidden_paths,
                           Isolation isolation);

}  // namespace pmc::harness::grade
