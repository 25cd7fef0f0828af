// The interestingness test, as C-Reduce calls it: a candidate is interesting if the compiler fails
// on it with the symptom of the original failure. Calls of the compiler are slow, so the test
// judges a pool of candidates at once, in batches where it can, and caches its verdicts.
#pragma once

#include <cstdint>
#include <mutex>
#include <optional>
#include <unordered_map>
#include <utility>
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
    void add(std::uint64_t key, std::optional<Symptom> symptom, std::uint64_t behaviour = 0);
    [[nodiscard]] bool has_failed(std::uint64_t key) const;
    /// The `behaviour_hash` of the program's run, if it is known.
    [[nodiscard]] std::optional<std::uint64_t> behaviour(std::uint64_t key) const;

  private:
    struct Entry {
        std::optional<Symptom> symptom;
        std::uint64_t behaviour = 0;
    };

    mutable std::mutex mutex_;
    std::unordered_map<std::uint64_t, Entry> verdicts_;
};

/// A hash of the output and the ending.
std::uint64_t behaviour_hash(const Observation& observed);

/// Absent if the observation agrees with the oracle.
std::optional<Symptom> symptom_in(const Trial& trial, const Observation& observed);

bool shows_in_a_batch(const Failure& failure, const Backend& backend);

class InterestingnessTest {
  public:
    /// The test uses batches only if `failure` also shows when it is run as a batch.
    InterestingnessTest(const Failure& failure, const Backend& backend, VerdictCache& verdicts,
                        std::size_t jobs, std::size_t batch_lines);

    [[nodiscard]] bool batches() const { return batches_; }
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

    /// The `behaviour_hash` of a candidate that has been run.
    [[nodiscard]] std::optional<std::uint64_t> behaviour_of(
        const ShrinkCandidate& candidate) const {
        return verdicts_.behaviour(key_of(candidate));
    }

    /// The candidates since the last call that went wrong with a result or a crash, but not with
    /// the symptom that is wanted.
    std::vector<Trial> take_other_failures() { return std::exchange(other_failures_, {}); }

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
    bool batches_;
    std::vector<Trial> other_failures_;
};

}  // namespace pmc::harness
