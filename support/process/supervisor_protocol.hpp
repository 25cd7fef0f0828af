// What pmc and the supervisor tell each other. The supervisor is the small program that starts a
// confined command and watches it: see main_supervisor.cpp.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace pmc::supervisor {

/// The limits for one command. In the message, zero-terminated strings follow this struct: the
/// unlimited folders, the files to make executable, the file to run, its environment variables, and
/// its `argv`.
struct Request {
    std::uint64_t milliseconds = 0;
    std::uint64_t memory_bytes = 0;
    std::uint64_t processes = 0;
    /// The limit for the working folder. It is zero if the folder's file system sets the limit.
    std::uint64_t disk_bytes = 0;
    std::uint64_t file_bytes = 0;
    /// For these two limits, zero keeps the inherited value.
    std::uint64_t stack_bytes = 0;
    std::uint64_t address_space_bytes = 0;
    std::uint64_t variable_count = 0;
    /// These stand in for options that a bubblewrap lacks: see PlainLayout in bubblewrap.hpp.
    std::uint64_t unlimited_folder_count = 0;
    std::uint64_t unlimited_folder_bytes = 0;
    std::uint64_t executable_count = 0;
    /// The ids that the command gets. If `user` is zero, it keeps the supervisor's.
    std::uint32_t user = 0;
    std::uint32_t group = 0;
};

struct Report {
    enum class End : std::int32_t {
        Exited,
        Killed,
        OutOfTime,
        OverMemory,
        OverProcesses,
        OverDisk,
        Cancelled,
        CannotStart,
    };
    End end = End::Cancelled;
    /// The exit status, the signal or `errno`, depending on `end`.
    std::int32_t number = 0;
};

/// Tells a resident to start a supervisor: see resident.cpp. That supervisor writes one byte to the
/// control socket before it starts the command.
struct Order {
    /// The descriptors that come with the message. Any number of attachments follow the others.
    /// `Task` holds the Request, and `Layout` is for `enter_private_root`.
    enum File : std::size_t { Input, Output, Errors, Task, ControlSocket, Layout, Attachments };
    /// The kernel's limit for one message.
    static constexpr std::size_t most_files = 253;

    /// The name of the calling thread. The resident takes it, so that a profile shows for whom a
    /// command ran.
    std::array<char, 16> name{};
};

/// A resident's answer to an order, once the supervisor and all its descendants are gone.
struct Receipt {
    enum class Network : std::int32_t { Used, Untouched };
    /// The supervisor's status, as `waitpid` gives it.
    int status = 0;
    Network network = Network::Used;
};

}  // namespace pmc::supervisor
