// Shrinks a failing program. Every candidate is defined, stays in the dialect, and must show the
// symptom of the original failure. The result is confirmed by compiling and running it alone.
#pragma once

#include <chrono>
#include <functional>
#include <vector>

#include "core/backend.hpp"
#include "harness/check/failure.hpp"
#include "harness/reduce/interestingness.hpp"
#include "harness/reduce/known_triggers.hpp"

namespace pmc::harness {

using Clock = std::chrono::steady_clock;

struct ShrinkOptions {
    std::size_t jobs = 1;
    Clock::time_point deadline = Clock::time_point::max();
    /// Shrinking steers away from these, so that it does not slip to a bug that is known.
    KnownTriggers known;
    /// A cache that is shared with other shrinks on the same backend. If null, a fresh cache is
    /// used.
    VerdictCache* verdicts = nullptr;
    /// The size of a batch: about as many lines as the compiler reads in the time it takes to
    /// start.
    std::size_t batch_lines = 1200;
    /// If present, only the candidates that it admits are tried.
    std::function<bool(const Trial&)> filter;
    /// One bug may hang, crash or give a wrong result. With `MayChange`, a hang gives way to either
    /// of the others at once, and those to each other where shrinking is otherwise stuck.
    enum class RunTimeSymptom : std::uint8_t { Stays, MayChange };
    RunTimeSymptom symptom = RunTimeSymptom::Stays;
};

struct ShrinkResult {
    Failure failure;
    /// False if the deadline or an interruption came first.
    bool complete = true;
    /// Whether the failure shows in a batch too.
    bool shows_in_a_batch = false;
};

ShrinkResult shrink(Failure failure, const Backend& backend, const ShrinkOptions& options = {});

/// The result for a program that was shrunk before.
ShrinkResult as_shrunk(Failure failure, const Backend& backend);

}  // namespace pmc::harness
