// A campaign's report as an HTML page.
#pragma once

#include <string>

#include "core/language.hpp"
#include "harness/campaign/report.hpp"

namespace pmc::reports {

/// The page shows the findings, a plot of when they were found, and how often each rule fired.
std::string campaign_html(const harness::CampaignReport& report, const Language& language);

}  // namespace pmc::reports
