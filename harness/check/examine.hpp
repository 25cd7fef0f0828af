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

/// Builds and runs the program unchanged. A timeout counts only if a second, longer run also times
/// out.
Attempt attempt(const Trial& trial, const Backend& backend);

struct Examination : Attempt {
    /// After a mismatch, a program that reproduces it in a plain run. The program includes
    /// observing code if the mismatch is invisible without it.
    std::optional<Failure> witness;
    /// If the backend is excused from this program, the reason.
    std::optional<std::string> excuse;
};

/// Compares output and status, and then the exit flag and the memory.
Examination examine(const Trial& trial, const Backend& backend);

/// Combines the trials and their observing code into one program. Returns its failure, if it builds
/// and then goes wrong in a plain run.
std::optional<Failure> fails_when_instrumented(Trials trials, const Backend& backend,
                                               ObservationLevel observation_level);

/// The referee's result. If it also disagrees with the oracle, the oracle may be wrong, and the
/// compiler is not blamed.
struct Vote {
    std::string referee;
    Observation observed;
    bool upholds_oracle = true;
};

/// Runs the witness on the referee. Returns nothing if there is no referee, or if the referee
/// cannot build the program.
std::optional<Vote> ask_referee(const BackendFactory& backends, const Backend& accused,
                                const Trial& witness);

}  // namespace pmc::harness
