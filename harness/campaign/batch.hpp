// One stretch of a campaign: generates its programs, and checks them on each backend.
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
    /// Call it once. A suspicion's `programs` counts from the start of this batch.
    [[nodiscard]] std::vector<Suspicion> check();
    /// Whether the same batch goes wrong there once more. A pause of the machine does not.
    [[nodiscard]] bool shows_again(const Suspicion& suspicion) const;
    /// The trials that ran before this one.
    [[nodiscard]] std::vector<const Trial*> company_of(const Trial* trial);

    [[nodiscard]] Tally& tally() { return tally_; }
    [[nodiscard]] BatchSize::Cost cost(std::span<const Suspicion> suspicions) const;

  private:
    struct Member {
        Recipe recipe;
        Trial trial;
        std::size_t lines = 0;
        /// Whether some backend built it.
        bool ran = false;
    };

    /// With its program, which is made again if it was dropped.
    const Trial& whole(Member& member);
    [[nodiscard]] std::vector<Observation> observe(std::size_t backend);
    void check_on(std::size_t backend, std::vector<Suspicion>& suspicions);

    const Language& language_;
    std::span<const Backend* const> backends_;
    /// By backend, and null where it has none.
    std::vector<std::unique_ptr<RollingBatch>> rolling_;
    std::vector<Member> members_;
    /// Away from known bugs.
    bool any_steered_ = false;
    Tally tally_;
    /// Without the runs by hand or apart, whose cost does not depend on the batch's size.
    double observing_seconds_ = 0;
};

}  // namespace pmc::harness
