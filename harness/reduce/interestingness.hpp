// The compiler's side of shrinking: which candidates still fail, in as few calls as will do.
#pragma once

#include <cstdint>
#include <deque>
#include <mutex>
#include <optional>
#include <unordered_map>
#include <vector>

#include "core/backend.hpp"
#include "harness/check/failure.hpp"
#include "harness/reduce/candidates.hpp"

namespace pmc::harness {

/// What one backend did with programs that were tried before. Shrinks of one bug converge, so their
/// last steps cost nothing the second time. Safe to share between threads.
class VerdictCache {
  public:
    enum class Known : std::uint8_t { Nothing, Shows, DoesNotShow };

    [[nodiscard]] Known find(std::uint64_t key, const Symptom& symptom) const;
    /// No symptom: it passed.
    void add(std::uint64_t key, std::optional<Symptom> symptom);

  private:
    mutable std::mutex mutex_;
    std::unordered_map<std::uint64_t, std::optional<Symptom>> verdicts_;
};

/// A program that was tried, and what the backend did with it.
struct Neighbour {
    Trial trial;
    Observation observed;
};

std::optional<Symptom> symptom_in(const Trial& trial, const Observation& observed);

class InterestingnessTest {
  public:
    /// Uses batches if `failure` shows in one.
    InterestingnessTest(const Failure& failure, const Backend& backend, VerdictCache& verdicts,
                        std::size_t jobs, std::size_t lines_in_a_call);

    void stop_batching() { batches_ = false; }

    /// How many candidates of this length to offer at once.
    [[nodiscard]] std::size_t width(std::size_t lines) const;
    /// Whether one call tells of every candidate, so that many small steps cost no more than one.
    [[nodiscard]] bool tells_of_each() const {
        return batches_ && symptom_.kind != Symptom::Class::Build;
    }

    [[nodiscard]] bool is_ruled_out(const Candidate& candidate) const;

    /// Some of the candidates that fail, the simplest first. Empty only if none does.
    std::vector<Candidate> failing_among(std::vector<Candidate> pool);

    /// The last that were run, passing and failing.
    [[nodiscard]] std::vector<Neighbour> neighbours() const {
        return {neighbours_.begin(), neighbours_.end()};
    }

  private:
    using Group = std::span<const Candidate* const>;

    [[nodiscard]] std::uint64_t key_of(const Candidate& candidate) const;
    [[nodiscard]] VerdictCache::Known known(const Candidate& candidate) const;
    void run_each(Group group);
    bool all_build(Group group);
    void find_first_unbuildable(Group group);

    const Backend& backend_;
    VerdictCache& verdicts_;
    std::size_t jobs_;
    std::size_t lines_in_a_call_;
    Symptom symptom_;
    bool batches_ = false;
    std::deque<Neighbour> neighbours_;
};

}  // namespace pmc::harness
