// Decides whether one program goes wrong on one backend. Every verdict against a compiler rests
// on a run of a plain program with no harness, which anyone can repeat by hand.
#pragma once

#include <optional>
#include <span>

#include "core/backend_factory.hpp"
#include "harness/check/failure.hpp"

namespace pmc::harness {

struct Attempt {
    Observation observed;
    std::optional<Mismatch> mismatch;
};

/// Builds and runs the program as it stands. A timeout must last through a second, longer run.
Attempt attempt(const Trial& trial, const Backend& backend);

struct Examination : Attempt {
    /// With a mismatch: a program that shows it by hand. It holds observing code if that is needed.
    std::optional<Failure> witness;
    /// Why the backend was not held to the program, if it was not.
    std::optional<std::string> excuse;
};

/// Compares output and status, and then the exit flag and the memory.
Examination examine(const Trial& trial, const Backend& backend);

/// The trials and their observing code as one program, if that goes wrong by hand.
std::optional<Failure> fails_exposed(Trials trials, const Backend& backend,
                                     ObservationLevel observation_level);

/// The third vote. If the referee departs from the oracle as well, the oracle may be the one that
/// is wrong, and the compiler is not blamed.
struct Vote {
    std::string referee;
    Observation observed;
    bool upholds_oracle = true;
};

/// Nothing if there is no referee, or it cannot build the program.
std::optional<Vote> ask_referee(const BackendFactory& backends, const Backend& accused,
                                const Trial& witness);

}  // namespace pmc::harness
