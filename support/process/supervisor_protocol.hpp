// What pmc and the supervisor tell each other. The supervisor is the small program that starts a
// confined command and watches it: see main_supervisor.cpp.
#pragma once

#include <cstdint>

namespace pmc::supervisor {

/// The limits for one command. In the message, zero-terminated strings follow this struct: the file
/// to run, its environment variables, and its `argv`.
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

}  // namespace pmc::supervisor
