// Summarises which rules of the semantics a campaign has exercised.
#pragma once

#include <string>
#include <vector>

#include "core/semantics.hpp"
#include "harness/campaign/report.hpp"

namespace pmc::harness {

/// How much of a language's rules, or of its rules in context, a campaign reached.
struct CoverageSummary {
    std::size_t total = 0;
    std::vector<std::string> missing;

    [[nodiscard]] std::size_t covered() const { return total - missing.size(); }
};

CoverageSummary rule_coverage(const Tally& tally, const Semantics& semantics);
CoverageSummary context_coverage(const Tally& tally, const Semantics& semantics);

}  // namespace pmc::harness
