// Generates programs and checks them in batches, until a count or a time is reached.
#pragma once

#include <chrono>
#include <functional>
#include <optional>
#include <span>

#include "core/language.hpp"
#include "harness/campaign/report.hpp"
#include "harness/findings/failure_handler.hpp"

namespace pmc::harness {

/// Receives a campaign's events. Calls may come from any thread, but never two at once.
class CampaignListener : public FailureListener {
  public:
    /// Called once the corpus has been replayed. An exception ends the campaign.
    virtual void started(const CampaignReport& /*report*/) {}
    /// Called a few times a second. The campaign can be resumed from the report.
    virtual void progressed(const CampaignReport& /*report*/) {}
    /// Called when an error, such as a full disk, has ended the campaign and is about to be thrown.
    virtual void aborted(const CampaignReport& /*report*/) {}
};

struct CampaignPlan {
    std::uint64_t seed = 0;
    bool seed_drawn = false;
    /// The number of programs, over all shards together.
    std::optional<std::uint64_t> count;
    std::optional<std::chrono::duration<double>> time;
    std::size_t jobs = 1;
    Shard shard;
    Path corpus;
    bool stop_at_first_finding = false;
    /// When the command began. Calibration and the replay of the corpus count toward the few
    /// seconds by which `time` may be overrun.
    std::optional<Clock::time_point> began;
    /// Is called when those seconds are spent, and should end the processes that are still running.
    std::function<void()> on_overrun;

    [[nodiscard]] Limits limits() const;
};

/// Whether the plan continues `earlier`, instead of describing a different campaign.
bool can_resume(const CampaignReport& earlier, const Language& language,
                std::span<const Backend* const> backends, const CampaignPlan& plan);

/// Replays the corpus, and then fuzzes. Given `earlier`, it resumes that campaign with its seed.
/// Once `abandon_processes` has been called, it returns early with a consistent report.
CampaignReport run_campaign(const Language& language, std::span<const Backend* const> backends,
                            const CampaignPlan& plan, CampaignListener& listener,
                            std::optional<CampaignReport> earlier = std::nullopt);

}  // namespace pmc::harness
