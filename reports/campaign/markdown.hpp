// A campaign's report as Markdown.
#pragma once

#include <string>

#include "core/language.hpp"
#include "harness/campaign/report.hpp"

namespace pmc::reports {

/// A summary for a CI job's page.
std::string campaign_markdown(const harness::CampaignReport& report, const Language& language);

}  // namespace pmc::reports
