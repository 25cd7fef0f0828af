// The C `main` of a batch. It calls `int pmc_run(int)` with the index of a program, in a process
// that then exits with the result. Each of its own arguments skips one program.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "core/program.hpp"

namespace pmc::languages {

/// From the fastest to the one that asks least of a C compiler and its library.
enum class BatchDriver : std::uint8_t {
    /// A child for each program, with a timer that stops one that hangs.
    TimedFork,
    Fork,
    /// It runs one program, and is started again for the next.
    Restart
};

std::string driver_text(BatchDriver driver, std::span<const Trial* const> trials);

/// What one run of a batch shows of its programs: at least one of them, and at most `count`.
std::vector<Observation> read_batch(BatchDriver driver, const Observation& run, std::size_t count);

}  // namespace pmc::languages
