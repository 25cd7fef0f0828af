#pragma once

#include <string>

#include "core/language.hpp"
#include "harness/report.hpp"

namespace pmc::reports {

/// What `fuzz --json` prints, and what a campaign's folder keeps as report.json.
std::string campaign_json(const harness::CampaignReport& report, const Language& language);

}  // namespace pmc::reports
