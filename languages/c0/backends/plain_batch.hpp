// Batches for a compiler that cannot call pmc's runtime from a batch, because it takes no header,
// links by itself, or reads only L1 or L2. Such a batch is an ordinary program with one result.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

#include "backends/external/build_result.hpp"
#include "languages/c0/program.hpp"
#include "languages/common/backends/splitting.hpp"

namespace pmc::languages::c0 {

/// How a batch's `main` is made from its members. A later form asks less of the compiler.
enum class Joining : std::uint8_t {
    /// A constant selects one member, and pmc changes that constant in the executable for each run.
    Selected,
    /// The same, but the constant first goes through a loop, so that an optimiser does not fold it.
    SelectedThroughLoop,
    /// All members run, and the result is a weighted sum of theirs. This needs only L1.
    Summed
};

/// The program with `prefix` before each of its own names.
std::string renamed(const C0Program& program, std::string_view prefix);

struct PlainBatches {
    Joining joining = Joining::Selected;
    Tier level = Tier::L3;
    /// The result is an exit status.
    bool sees_only_low_byte = false;
    /// Builds the text of a batch of these trials.
    std::function<backends::BuildResult(Trials, const std::string& text, const Path& executable)>
        build;
    /// Runs an executable that should do what the evaluation says.
    std::function<Observation(const Path& executable, const Evaluation& expected)> run;

    /// The program must be well-formed, and have no header of its own.
    [[nodiscard]] bool can_hold(const Trial& trial) const;
    /// Calls the compiler once.
    [[nodiscard]] BatchOutcome observe(Trials trials) const;
};

}  // namespace pmc::languages::c0
