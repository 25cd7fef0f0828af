// One batch of a campaign: generates a range of programs, and checks them on each backend.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "core/language.hpp"
#include "harness/campaign/backlog.hpp"
#include "harness/campaign/batch_size.hpp"
#include "harness/campaign/report.hpp"

namespace pmc::harness {

/// Limits the calls of a compiler that check only one program.
struct SingleCalls {
    Clock::time_point deadline = Clock::time_point::max();
    /// For the programs that no batch can carry. They may also take as long as their batch did.
    /// Those that are left are not checked.
    std::optional<double> seconds;
};

class Batch {
  public:
    Batch(const Language& language, std::span<const Backend* const> backends);

    /// Generates the program, and leaves it out if the oracle gives no verdict.
    void add(NumberedRecipe planned);
    /// Runs the batch on every backend, and must be called only once. In each result, `programs`
    /// counts from the start of this batch.
    [[nodiscard]] std::vector<WaitingFailure> check(const SingleCalls& limits = {});
    /// The trials that ran in this batch before the one with this number.
    [[nodiscard]] std::vector<const Trial*> predecessors_of(std::uint64_t number);

    [[nodiscard]] Tally& tally() { return tally_; }
    [[nodiscard]] BatchSize::Cost cost() const;

  private:
    struct Member {
        NumberedRecipe planned;
        Trial trial;
        std::size_t lines = 0;
        /// Whether at least one backend built the program.
        bool ran = false;
        /// How it failed, if it did.
        std::optional<Symptom> symptom;
    };

    /// The member's trial, with its program regenerated if that was dropped.
    const Trial& full_trial(Member& member);
    /// Gives nothing for a program that needs a call of its own.
    [[nodiscard]] std::vector<std::optional<Observation>> observe(std::size_t backend);
    void check_on(std::size_t backend, const SingleCalls& limits,
                  std::vector<WaitingFailure>& failures);

    const Language& language_;
    std::span<const Backend* const> backends_;
    /// One entry for each backend. It is null if the backend has no rolling batch.
    std::vector<std::unique_ptr<RollingBatch>> rolling_;
    std::vector<Member> members_;
    Tally tally_;
    /// The time spent building and running the batch. It excludes runs by hand and the separate
    /// batch of unsteered programs, whose cost does not depend on the batch's size.
    double observing_seconds_ = 0;
};

}  // namespace pmc::harness
