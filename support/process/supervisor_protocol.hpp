// What pmc and the supervisor tell each other. The supervisor is the small program that starts a
// confined command and watches it: see main_supervisor.cpp.
#pragma once

#include <cstdint>

namespace pmc::supervisor {

/// Followed by strings that each end in a zero byte: the file to run, its variables, its `argv`.
struct Orders {
    std::uint64_t milliseconds = 0;
    std::uint64_t memory_bytes = 0;
    std::uint64_t processes = 0;
    /// For the working folder. Zero if its file system sets the limit.
    std::uint64_t disk_bytes = 0;
    std::uint64_t file_bytes = 0;
    /// Zero leaves these two as they are.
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
        Dismissed,
        CannotStart,
    };
    End end = End::Dismissed;
    /// The status, the signal or `errno`.
    std::int32_t number = 0;
};

}  // namespace pmc::supervisor
