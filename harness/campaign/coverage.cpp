#include "harness/campaign/coverage.hpp"

namespace pmc::harness {

CoverageSummary rule_coverage(const Tally& tally, const Language& language) {
    CoverageSummary coverage;
    for (std::size_t rule = 0; rule < language.rules().size(); ++rule) {
        if (!language.is_reachable(rule)) continue;
        ++coverage.total;
        if (rule >= tally.rules.size() || tally.rules[rule] == 0)
            coverage.missing.emplace_back(language.rules()[rule].name);
    }
    return coverage;
}

CoverageSummary context_coverage(const Tally& tally, const Language& language) {
    CoverageSummary coverage;
    for (const std::uint32_t context : language.contexts()) {
        ++coverage.total;
        if (context >= tally.contexts.size() || tally.contexts[context] == 0)
            coverage.missing.push_back(language.context_name(context));
    }
    return coverage;
}

}  // namespace pmc::harness
