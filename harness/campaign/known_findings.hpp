// Replays the corpus before a campaign generates any program.
#pragma once

#include <span>

#include "harness/campaign/campaign.hpp"

namespace pmc::harness {

/// Replays the cases that the dialect can read, and records in the report which still fail and
/// which have been fixed. The findings of a resumed report are replayed too, since the compiler may
/// have been fixed in the meantime. No case is begun after the deadline. Returns the findings that
/// still need shrinking or a pattern.
std::vector<UnfinishedFinding> replay_known_findings(const Language& language,
                                                     std::span<const Backend* const> backends,
                                                     const CampaignPlan& plan,
                                                     Clock::time_point deadline,
                                                     CampaignReport& report);

}  // namespace pmc::harness
