// What `fuzz --json` prints, and what a campaign's folder keeps as report.json. It holds all that
// is needed to resume or to merge, cases included. docs/nightly.md lists the fields.
#pragma once

#include <functional>
#include <string>

#include "core/language.hpp"
#include "harness/campaign/report.hpp"
#include "support/error.hpp"

namespace pmc::reports {

std::string campaign_json(const harness::CampaignReport& report, const Language& language);

/// The report was truncated or edited. The message says where.
class DamagedReport : public UserError {
  public:
    using UserError::UserError;
};

using FindLanguage =
    std::function<const Language&(std::string_view name, std::string_view dialect)>;

/// Throws DamagedReport if the text is damaged. Throws UserError if it is valid JSON, but not a
/// campaign report that this version can read.
harness::CampaignReport parse_campaign_json(std::string_view text, const FindLanguage& find);

}  // namespace pmc::reports
