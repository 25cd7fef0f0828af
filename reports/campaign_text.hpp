#pragma once

#include <string>

#include "core/language.hpp"
#include "harness/replay.hpp"
#include "harness/report.hpp"
#include "reports/style.hpp"

namespace pmc::reports {

/// One line, without its end.
std::string progress_text(const harness::CampaignReport& report);

std::string campaign_text(const harness::CampaignReport& report, const Language& language,
                          const Style& style);

/// One line for each case that fails, and a count.
std::string replay_text(std::span<const harness::Replayed> cases,
                        std::span<const std::string> backends, const Style& style);

}  // namespace pmc::reports
