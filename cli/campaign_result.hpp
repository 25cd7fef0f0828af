// Prints the final report of `fuzz` and `merge`, and chooses their exit status.
#pragma once

#include <optional>
#include <string>

#include "cli/arguments.hpp"
#include "core/language.hpp"
#include "harness/campaign/report.hpp"

namespace pmc::cli {

/// The options --json and --fail-on.
class CampaignResult {
  public:
    explicit CampaignResult(Arguments& arguments);

    /// Throws UserError if --fail-on has an invalid value. Call it before starting any work.
    void check() const;
    [[nodiscard]] bool wants_json() const { return json_; }
    /// Prints the report, and gives the exit status.
    [[nodiscard]] int show(const harness::CampaignReport& report, const Language& language) const;

  private:
    bool json_ = false;
    std::string fail_on_ = "any";
};

}  // namespace pmc::cli
