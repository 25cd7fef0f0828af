// Shrinks a failure on its tree. Every candidate is defined, in the dialect, and has the first
// failure's symptom; the result has gone wrong by hand.
#pragma once

#include <chrono>
#include <cstdint>
#include <mutex>
#include <optional>
#include <unordered_map>
#include <vector>

#include "core/backend.hpp"
#include "harness/failure.hpp"

namespace pmc::harness {

using Clock = std::chrono::steady_clock;

/// What one backend did with programs that were tried before. Shrinks of one bug converge, so their
/// last steps cost nothing the second time.
class Verdicts {
  public:
    /// The inner value is absent for a program that passed.
    [[nodiscard]] std::optional<std::optional<Symptom>> find(std::uint64_t hash) const;
    void add(std::uint64_t hash, std::optional<Symptom> symptom);

  private:
    mutable std::mutex mutex_;
    std::unordered_map<std::uint64_t, std::optional<Symptom>> verdicts_;
};

struct ShrinkOptions {
    std::size_t jobs = 1;
    Clock::time_point deadline = Clock::time_point::max();
    /// Traits that are known to fail by themselves. No candidate may bring one in.
    Traits forbidden;
    Verdicts* verdicts = nullptr;
};

struct Shrunk {
    Failure failure;
    /// The last programs that were tried, with what the backend did, passing and failing.
    struct Neighbour {
        Trial trial;
        Observation observed;
    };
    std::vector<Neighbour> neighbours;
    /// False if the deadline or an interruption came first.
    bool complete = true;
};

Shrunk shrink(Failure failure, const Backend& backend, const ShrinkOptions& options = {});

}  // namespace pmc::harness
