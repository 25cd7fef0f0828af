// The times at which a campaign stops each kind of work, so that the command ends at most 15 s
// after its time is up.
#pragma once

#include <algorithm>
#include <chrono>

#include "harness/campaign/campaign.hpp"

namespace pmc::harness {

struct Deadlines {
    /// When the time is up, counted from the start of the command.
    Clock::time_point due;

    /// `spent` is what earlier runs of the same campaign have used.
    Deadlines(const CampaignPlan& plan, std::chrono::duration<double> spent) {
        constexpr std::chrono::hours a_century{24 * 365 * 100};
        const auto left = std::max(plan.time.value_or(a_century) - spent, decltype(spent)::zero());
        due = plan.began.value_or(Clock::now()) + std::chrono::duration_cast<Clock::duration>(left);
    }

    /// No case is replayed after this, no batch begins and no failure is taken up. The exceptions
    /// are a campaign's first batch and its first finding.
    [[nodiscard]] Clock::time_point starting() const { return due + std::chrono::seconds(4); }
    /// Shrinking and generalising stop.
    [[nodiscard]] Clock::time_point experimenting() const { return due + std::chrono::seconds(12); }
    /// Whatever still runs is ended.
    [[nodiscard]] Clock::time_point last() const { return due + std::chrono::milliseconds(13'500); }
};

}  // namespace pmc::harness
