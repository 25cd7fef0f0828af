// The C `main` of a batch. It calls `int pmc_run(int)` with the index of a program, in a process
// that then exits with the result. Each command-line argument makes it skip one program.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "core/program.hpp"

namespace pmc::languages {

/// Ordered from the fastest driver to the one that needs the least from a C compiler and its
/// library.
enum class BatchDriver : std::uint8_t {
    /// Forks a child for each program, with a timer that stops a child that hangs.
    TimedFork,
    Fork,
    /// Runs one program, and is started again for the next.
    Restart
};

std::string driver_text(BatchDriver driver, std::span<const Trial* const> trials);

/// Splits one run of a batch into its programs' observations: at least one, and at most `count`.
std::vector<Observation> read_batch(BatchDriver driver, const Observation& run, std::size_t count);

}  // namespace pmc::languages
