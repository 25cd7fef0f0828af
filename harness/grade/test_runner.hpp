// Runs spellings on one compiler, and caches each result. A batch passes its programs only if all
// of them are right, and a program can fail only when it is run alone.
#pragma once

#include <atomic>
#include <chrono>
#include <deque>
#include <map>
#include <mutex>
#include <set>
#include <span>
#include <variant>

#include "core/language.hpp"
#include "harness/check/failure.hpp"
#include "harness/grade/spellings.hpp"

namespace pmc::harness::grade {

/// Safe to share between threads.
class TestRunner {
  public:
    struct Passed {};
    struct Failed {
        Failure failure;
        /// The compiler itself ran out of time, so each further try costs a long wait.
        bool hung = false;
    };
    /// The compiler is not required to get this program right (see `Backend::excuse`).
    struct Excused {
        std::string reason;
    };
    using Result = std::variant<Passed, Failed, Excused>;

    enum class BatchResult : std::uint8_t { AllRight, SomeWrong, Unbuilt, Hung };

    /// The time limit for the second try of a program that timed out.
    enum class Retry : std::uint8_t {
        Long,
        /// For a test that has already looped in another spelling. The long limit still applies if
        /// the compiler's programs are known to be slow.
        Short
    };

    /// `compile_time` is what the backend allows for the first try at a build.
    TestRunner(const Language& language, const Backend& backend,
               std::chrono::milliseconds compile_time);

    [[nodiscard]] const Language& language() const { return language_; }
    [[nodiscard]] const Backend& backend() const { return backend_; }
    /// The largest number of lines worth building together, or 0 if the compiler takes no batches.
    [[nodiscard]] std::size_t batch_lines() const { return batch_lines_; }
    /// How many spellings, from the front, fit in one batch.
    [[nodiscard]] std::size_t count_fitting(std::span<const Spelling* const> spellings) const;

    /// Wraps a program from outside the suite in a spelling that lives as long as the runner.
    const Spelling& keep(Trial trial);

    /// The result stays valid while the runner lives.
    const Result& run_alone(const Spelling& spelling, Retry retry = Retry::Long);
    BatchResult run_together(std::span<const Spelling* const> batch);

    [[nodiscard]] bool has_passed(const Spelling& spelling) const;
    /// Returns a spelling that has passed, or else the first spelling.
    [[nodiscard]] const Spelling& best_spelling_of(const Spellings& test) const;
    /// Whether the spelling has gone wrong, alone or in a batch, and has not passed.
    [[nodiscard]] bool is_suspect(const Spelling& spelling) const;
    [[nodiscard]] std::size_t hung_builds() const { return hung_builds_; }

    /// Whether the referee agrees with the oracle, or there is no vote. If not, the oracle may be
    /// wrong.
    [[nodiscard]] bool referee_confirms(const Failure& failure) const;
    /// Reruns a failure, and returns whether it fails again. If not, counts it as unrepeated.
    bool repeats(const Spelling& spelling, const Failure& failure);

    struct Flakiness {
        /// Programs that went wrong on one try and right on another.
        std::size_t unrepeated = 0;
        /// Programs that pass alone, and go wrong each time in a batch.
        std::size_t wrong_in_batches = 0;
    };
    /// Reruns a few of the batches that went wrong although their programs have since passed.
    [[nodiscard]] Flakiness measure_flakiness();

  private:
    struct BadBatch {
        std::vector<const Spelling*> members;
        /// The indices of the members that went wrong. Empty if the batch did not build.
        std::vector<std::size_t> wrong;
    };

    [[nodiscard]] const Result* cached_result(const Spelling& spelling) const;
    [[nodiscard]] Result run_uncached(const Trial& trial, Retry retry);
    [[nodiscard]] std::optional<std::vector<Observation>> observe(
        std::span<const Spelling* const> batch) const;
    void fit_batches_to(std::span<const Spelling* const> batch, std::chrono::duration<double> time);
    /// Whether a failed build that began at `start` used up the time of both its tries. If so,
    /// counts it as hung.
    bool count_if_hung(std::chrono::steady_clock::time_point start);

    const Language& language_;
    const Backend& backend_;
    std::chrono::milliseconds compile_time_;
    std::size_t most_batch_lines_;
    std::atomic<std::size_t> batch_lines_;
    std::atomic<std::size_t> hung_builds_ = 0;
    std::atomic<bool> has_slow_programs_ = false;

    mutable std::mutex mutex_;
    std::map<std::uint64_t, Result> results_;
    std::set<std::uint64_t> wrong_in_a_batch_;
    std::set<std::uint64_t> unrepeated_;
    std::vector<BadBatch> bad_batches_;
    std::deque<Spellings> kept_;
    std::chrono::duration<double> quickest_call_ = std::chrono::hours(1);
};

}  // namespace pmc::harness::grade
