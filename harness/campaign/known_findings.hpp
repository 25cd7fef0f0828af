#pragma once

#include <span>

#include "harness/campaign/campaign.hpp"

namespace pmc::harness {

/// Replays the corpus's cases that the dialect can read, and notes in the report which still fail
/// and which have been fixed. The findings of a resumed report are replayed too, since the compiler
/// may have been mended meanwhile.
void replay_known_findings(const Language& language, std::span<const Backend* const> backends,
                           const CampaignPlan& plan, CampaignReport& report);

}  // namespace pmc::harness
