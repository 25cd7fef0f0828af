#include "harness/campaign/coverage.hpp"

namespace pmc::harness {

CoverageSummary rule_coverage(const Tally& tally, const Semantics& semantics) {
    CoverageSummary coverage;
    for (std::size_t rule = 0; rule < semantics.rules().size(); ++rule) {
        if (!semantics.is_reachable(rule)) continue;
        ++coverage.total;
        if (rule >= tally.rules.size() || tally.rules[rule] == 0)
            coverage.missing.emplace_back(semantics.rules()[rule].name);
    }
    return coverage;
}

CoverageSummary context_coverage(const Tally& tally, const Semantics& semantics) {
    CoverageSummary coverage;
    for (const RuleContext& context : semantics.contexts()) {
        ++coverage.total;
        if (context.number >= tally.contexts.size() || tally.contexts[context.number] == 0)
            coverage.missing.push_back(context.name);
    }
    return coverage;
}

}  // namespace pmc::harness
