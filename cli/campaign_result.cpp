#include "cli/campaign_result.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include "cli/commands/commands.hpp"
#include "reports/campaign/json.hpp"
#include "reports/campaign/text.hpp"
#include "support/error.hpp"

namespace pmc::cli {

CampaignResult::CampaignResult(Arguments& arguments) {
    arguments.add("--fail-on", fail_on_, "Which findings give status 1: any (the default), or new");
    arguments.add("--json", json_, "Print the report as one JSON object");
}

void CampaignResult::check() const {
    if (fail_on_ != "any" && fail_on_ != "new")
        throw UserError(fmt::format("--fail-on takes any or new, not '{}'", fail_on_));
}

int CampaignResult::show(const harness::CampaignReport& report, const Language& language) const {
    fmt::print("{}", json_ ? reports::campaign_json(report, language)
                           : reports::campaign_text(report, language,
                                                    reports::Style::for_descriptor(STDOUT_FILENO)));
    const std::size_t failing = fail_on_ == "new" ? report.count_of(harness::Finding::Novelty::New)
                                                  : report.findings.size();
    return failing > 0 ? Mismatched : Success;
}

}  // namespace pmc::cli
