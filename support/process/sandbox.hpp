// Runs commands that nobody vouches for: other people's compilers, their builds and their output.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "support/process/process.hpp"
#include "support/process/sandbox_view.hpp"

namespace pmc {

enum class Isolation : std::uint8_t { Bubblewrap, LimitsOnly };

/// Why bubblewrap cannot be used here, if it cannot. Tried once for each process.
std::optional<std::string> sandbox_obstacle();

/// What a command and all that it starts may hold together.
struct Quota {
    /// Resident, so a runtime may reserve all the address space that it likes.
    std::size_t memory_bytes = std::size_t{2} << 30;
    std::size_t disk_bytes = std::size_t{1} << 30;
    /// Threads count too.
    std::size_t processes = 512;
};

struct Confinement {
    Isolation isolation = Isolation::Bubblewrap;
    /// Has no effect under LimitsOnly.
    View view;
    Quota quota;
    /// Where bubblewrap shows the command's folder. Absent: at its real path.
    std::optional<Path> folder_seen_as;
};

struct ConfinedResult : ProcessResult {
    enum class Excess : std::uint8_t { Memory, Processes, Disk };
    /// If present, the command was killed for it.
    std::optional<Excess> excess;
};

/// How it ended, to follow its name: "exited with status 2", "used too much memory".
std::string describe_end(const ConfinedResult& result);

/// Like `run_process`, but only the command's folder can be written, and nothing that it started
/// is left on return. Throws CannotStart if the command is missing or no executable, and UserError
/// if the sandbox itself fails.
ConfinedResult run_confined(const Command& command, const Confinement& confinement);

/// A folder that exists for one run.
struct PrivateFolder {
    struct File {
        /// Relative to the folder, which it may leave, or absolute. No real file is touched.
        Path path;
        /// Absent: only the folders that lead to it are made.
        std::optional<std::string_view> contents;
        bool executable = false;
    };
    /// Where bubblewrap shows it. Deep enough for `../../x` to name a place of its own.
    static constexpr const char* seen_as = "/pmc/job/work";

    std::vector<File> files;
};

/// Runs `executable`, an ELF file, in `folder` instead of `command.folder`. All of `command.words`
/// become its `argv`. Files outside the folder need bubblewrap, whatever the isolation.
ConfinedResult run_privately(const Path& executable, const Command& command,
                             const PrivateFolder& folder, const Confinement& confinement);

/// Those of pmc's variables that locate tools and libraries, and so hold no secret.
std::vector<std::string> toolchain_environment();

/// All of pmc's variables.
std::vector<std::string> whole_environment();

}  // namespace pmc
