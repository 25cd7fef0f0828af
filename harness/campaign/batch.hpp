// One batch of a campaign: generates a range of programs, and checks them on each backend.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "core/language.hpp"
#include "harness/campaign/batch_size.hpp"
#include "harness/campaign/report.hpp"
#include "harness/findings/failure_handler.hpp"

namespace pmc::harness {

class Batch {
  public:
    Batch(const Language& language, std::span<const Backend* const> backends);

    /// Generates the program, and leaves it out if the oracle gives no verdict.
    void add(Recipe recipe);
    /// Runs the batch on every backend, and must be called only once. In each result, `programs`
    /// counts from the start of this batch.
    [[nodiscard]] std::vector<SuspectedFailure> check();
    /// Whether the same program fails when the whole batch is run again. A failure that was caused
    /// by a pause of the machine does not recur.
    [[nodiscard]] bool reproduces(const SuspectedFailure& suspect) const;
    /// The trials that ran before `trial` in this batch.
    [[nodiscard]] std::vector<const Trial*> predecessors_of(const Trial* trial);

    [[nodiscard]] Tally& tally() { return tally_; }
    [[nodiscard]] BatchSize::Cost cost(std::span<const SuspectedFailure> suspects) const;

  private:
    struct Member {
        Recipe recipe;
        Trial trial;
        std::size_t lines = 0;
        /// Whether at least one backend built the program.
        bool ran = false;
    };

    /// The member's trial, with its program regenerated if that was dropped.
    const Trial& full_trial(Member& member);
    [[nodiscard]] std::vector<Observation> observe(std::size_t backend);
    void check_on(std::size_t backend, std::vector<SuspectedFailure>& suspects);

    const Language& language_;
    std::span<const Backend* const> backends_;
    /// One entry for each backend. It is null if the backend has no rolling batch.
    std::vector<std::unique_ptr<RollingBatch>> rolling_;
    std::vector<Member> members_;
    /// Whether any program was steered away from the triggers of known bugs.
    bool any_steered_ = false;
    Tally tally_;
    /// The time spent building and running the batch. It excludes runs by hand and the separate
    /// batch of unsteered programs, whose cost does not depend on the batch's size.
    double observing_seconds_ = 0;
};

}  // namespace pmc::harness
