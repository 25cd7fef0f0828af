#pragma once

#include <optional>
#include <string>

#include "cli/arguments.hpp"
#include "core/language.hpp"
#include "harness/campaign/report.hpp"

namespace pmc::cli {

/// --json and --fail-on: how `fuzz` and `merge` end.
class CampaignResult {
  public:
    explicit CampaignResult(Arguments& arguments);

    /// Throws UserError, before any work is spent, if --fail-on has a wrong value.
    void check() const;
    [[nodiscard]] bool wants_json() const { return json_; }
    /// Prints the report, and gives the exit status.
    [[nodiscard]] int show(const harness::CampaignReport& report, const Language& language) const;

  private:
    bool json_ = false;
    std::string fail_on_ = "any";
};

}  // namespace pmc::cli
