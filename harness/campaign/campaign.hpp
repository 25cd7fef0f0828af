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

/// Called from any job, one call at a time.
class CampaignListener : public FailureListener {
  public:
    /// Once the corpus has been replayed. An exception ends the campaign.
    virtual void started(const CampaignReport& /*report*/) {}
    /// A few times a second, with all that is needed to resume.
    virtual void progressed(const CampaignReport& /*report*/) {}
    /// An error, such as a full disk, has ended the campaign and is about to be thrown.
    virtual void broke_off(const CampaignReport& /*report*/) {}
};

struct CampaignPlan {
    std::uint64_t seed = 0;
    bool seed_drawn = false;
    /// Of all shards together.
    std::optional<std::uint64_t> count;
    std::optional<std::chrono::duration<double>> time;
    std::size_t jobs = 1;
    Shard shard;
    Path corpus;
    bool stop_at_first_finding = false;

    [[nodiscard]] Limits limits() const;
};

/// Whether the plan asks for the rest of `earlier`, and not for another campaign.
bool goes_on_from(const CampaignReport& earlier, const Language& language,
                  std::span<const Backend* const> backends, const CampaignPlan& plan);

/// Starts by replaying the corpus, also when it goes on from `earlier`, whose seed it keeps. Ends
/// early, with a whole report, once `abandon_processes` has been called.
CampaignReport run_campaign(const Language& language, std::span<const Backend* const> backends,
                            const CampaignPlan& plan, CampaignListener& listener,
                            std::optional<CampaignReport> earlier = std::nullopt);

}  // namespace pmc::harness
