// The terminal output of `fuzz`, `merge` and `replay`, and the phrases that other formats reuse.
#pragma once

#include <string>

#include "core/language.hpp"
#include "harness/campaign/report.hpp"
#include "harness/check/replay.hpp"
#include "reports/common/style.hpp"

namespace pmc::reports {

/// OK, MISMATCH or INCOMPLETE.
std::string verdict_text(const harness::CampaignReport& report, const Style& style);
/// Such as "1 new, 0 known, 2 fixed".
std::string novelty_text(const harness::CampaignReport& report);
/// The counts of programs, lines and findings, on one line with no newline.
std::string progress_text(const harness::CampaignReport& report);

/// The line that announces a finding while the campaign runs, with no newline.
std::string new_finding_text(const harness::Finding& finding);
/// All that stands below a finding's title.
std::string finding_details(const harness::Finding& finding, const Style& style);

std::string campaign_text(const harness::CampaignReport& report, const Language& language,
                          const Style& style);

/// One line for each case that fails, and a count.
std::string replay_text(std::span<const harness::Replayed> cases,
                        std::span<const std::string> backends, const Style& style);

}  // namespace pmc::reports
