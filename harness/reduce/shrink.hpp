// Shrinks a failure on its tree. Every candidate is defined, in the dialect, and has the first
// failure's symptom; the result has gone wrong by hand.
#pragma once

#include <chrono>
#include <functional>
#include <vector>

#include "core/backend.hpp"
#include "harness/check/failure.hpp"
#include "harness/reduce/interestingness.hpp"

namespace pmc::harness {

using Clock = std::chrono::steady_clock;

struct ShrinkOptions {
    std::size_t jobs = 1;
    Clock::time_point deadline = Clock::time_point::max();
    /// Features that are known to fail by themselves. No candidate may bring one in.
    Features forbidden;
    VerdictCache* verdicts = nullptr;
    /// About as much as the compiler reads in the time that it takes to start.
    std::size_t lines_in_a_call = 1200;
    /// If present, only the candidates that it admits are tried.
    std::function<bool(const Trial&)> admits;
};

struct Shrunk {
    Failure failure;
    std::vector<Neighbour> neighbours;
    /// False if the deadline or an interruption came first.
    bool complete = true;
};

Shrunk shrink(Failure failure, const Backend& backend, const ShrinkOptions& options = {});

}  // namespace pmc::harness
