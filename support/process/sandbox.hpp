// Runs untrusted commands: other people's compilers, their builds and the programs they produce.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "support/process/account.hpp"
#include "support/process/process.hpp"
#include "support/process/sandbox_view.hpp"

namespace pmc {

struct Isolation {
    bool uses_bubblewrap = true;
    /// Without bubblewrap, commands can run as this user, whom the files' permissions then confine.
    std::optional<Account> account;

    // NOLINTNEXTLINE(readability-identifier-naming): these are used like the values of an enum.
    static const Isolation Bubblewrap, LimitsOnly;
    static constexpr Isolation as_user(Account account) { return {false, account}; }

    auto operator<=>(const Isolation&) const = default;
};

inline constexpr Isolation Isolation::Bubblewrap{true};
inline constexpr Isolation Isolation::LimitsOnly{false};

/// Returns the reason why bubblewrap cannot be used on this machine, if there is one. The answer is
/// cached.
std::optional<std::string> sandbox_obstacle();

/// Limits on the total use of a command and all its descendants.
struct Quota {
    /// Counts resident memory only, so a runtime may reserve any amount of address space.
    std::size_t memory_bytes = std::size_t{2} << 30;
    std::size_t disk_bytes = std::size_t{1} << 30;
    /// Threads count too.
    std::size_t processes = 512;
};

struct Confinement {
    Isolation isolation = Isolation::Bubblewrap;
    /// Without bubblewrap, nothing is hidden.
    View view;
    Quota quota;
    /// The path at which the command sees its folder under bubblewrap. If absent, the real path is
    /// used.
    std::optional<Path> folder_seen_as;
};

struct ConfinedResult : ProcessResult {
    enum class Excess : std::uint8_t { Memory, Processes, Disk };
    /// The quota that the command was killed for exceeding, if any.
    std::optional<Excess> excess;
};

/// Says how the command ended, in words that can follow its name: "exited with status 2", "used too
/// much memory".
std::string describe_end(const ConfinedResult& result);

/// Like `run_process`, but the command can write only to its own folder, and none of its
/// descendants is alive on return. Throws CannotStart if the command is missing or is not an
/// executable, and UserError if the sandbox itself fails.
ConfinedResult run_confined(const Command& command, const Confinement& confinement);

/// A folder that exists for one run.
struct PrivateFolder {
    struct File {
        /// Either absolute, or relative to the folder and possibly leading out of it. No real file
        /// is touched.
        Path path;
        /// If absent, only the file's parent folders are created.
        std::optional<std::string_view> contents;
        bool executable = false;
    };
    /// The folder's path under bubblewrap. It is deep enough that `../../x` is still a private
    /// path.
    static constexpr const char* seen_as = "/pmc/job/work";

    std::vector<File> files;
};

/// Runs `executable`, an ELF file, in `folder` instead of `command.folder`. All of `command.words`
/// become its `argv`. Files outside the folder need bubblewrap, whatever the isolation.
ConfinedResult run_privately(const Path& executable, const Command& command,
                             const PrivateFolder& folder, const Confinement& confinement);

/// The environment variables of pmc that locate tools and libraries. These hold no secrets.
std::vector<std::string> toolchain_environment();

/// All the environment variables of pmc.
std::vector<std::string> whole_environment();

}  // namespace pmc
