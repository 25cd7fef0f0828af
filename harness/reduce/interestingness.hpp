// The interestingness test, as C-Reduce calls it: a candidate is interesting if the compiler fails
// on it with the symptom of the original failure. Calls of the compiler are slow, so the test
// judges a pool of candidates at once, in batches where it can, and caches its verdicts.
#pragma once

#include <cstdint>
#include <deque>
#include <mutex>
#include <optional>
#include <unordered_map>
#include <vector>

#include "core/backend.hpp"
#include "core/shrink_candidates.hpp"
#include "harness/check/failure.hpp"

namespace pmc::harness {

/// The symptoms of the programs that were already run on one backend. Different failures of one bug
/// shrink to the same programs, so their last steps are found here. Safe to share between threads.
class VerdictCache {
  public:
    enum class Verdict : std::uint8_t { Unknown, Interesting, Uninteresting };

    [[nodiscard]] Verdict find(std::uint64_t key, const Symptom& symptom) const;
    /// An absent symptom means that the program passed.
    void add(std::uint64_t key, std::optional<Symptom> symptom);

  private:
    mutable std::mutex mutex_;
    std::unordered_map<std::uint64_t, std::optional<Symptom>> verdicts_;
};

/// A candidate that was run during shrinking, and what the backend did with it.
struct Neighbour {
    Trial trial;
    Observation observed;
};

/// Absent if the observation agrees with the oracle.
std::optional<Symptom> symptom_in(const Trial& trial, const Observation& observed);

class InterestingnessTest {
  public:
    /// The test uses batches only if `failure` also shows when it is run as a batch.
    InterestingnessTest(const Failure& failure, const Backend& backend, VerdictCache& verdicts,
                        std::size_t jobs, std::size_t batch_lines);

    void stop_batching() { batches_ = false; }

    /// How many candidates of this many lines to pass to `interesting_among` at once.
    [[nodiscard]] std::size_t pool_size(std::size_t lines) const;
    /// Whether one call of the compiler gives a verdict on each candidate of a batch. A failed
    /// build does not, because it does not say which candidate is at fault.
    [[nodiscard]] bool batch_judges_each() const {
        return batches_ && symptom_.kind != Symptom::Class::Build;
    }

    /// Whether the cache already says that the candidate is not interesting.
    [[nodiscard]] bool is_ruled_out(const ShrinkCandidate& candidate) const;

    /// Some of the interesting candidates, with the simplest first. Empty only if there is none.
    std::vector<ShrinkCandidate> interesting_among(std::vector<ShrinkCandidate> pool);

    /// The last candidates that were run, both passing and failing.
    [[nodiscard]] std::vector<Neighbour> neighbours() const {
        return {neighbours_.begin(), neighbours_.end()};
    }

  private:
    using Group = std::span<const ShrinkCandidate* const>;

    [[nodiscard]] std::uint64_t key_of(const ShrinkCandidate& candidate) const;
    [[nodiscard]] VerdictCache::Verdict cached_verdict(const ShrinkCandidate& candidate) const;
    void run_each(Group group);
    bool all_build(Group group);
    void find_first_unbuildable(Group group);

    const Backend& backend_;
    VerdictCache& verdicts_;
    std::size_t jobs_;
    std::size_t batch_lines_;
    Symptom symptom_;
    bool batches_ = false;
    std::deque<Neighbour> neighbours_;
};

}  // namespace pmc::harness
