#include "harness/reach.hpp"

namespace pmc::harness {

Reach rule_reach(const Tally& tally, const Language& language) {
    Reach reach;
    for (std::size_t rule = 0; rule < language.rules().size(); ++rule) {
        if (!language.is_reachable(rule)) continue;
        ++reach.total;
        if (rule >= tally.rules.size() || tally.rules[rule] == 0)
            reach.missing.emplace_back(language.rules()[rule].name);
    }
    return reach;
}

Reach context_reach(const Tally& tally, const Language& language) {
    Reach reach;
    for (const std::uint32_t context : language.contexts()) {
        ++reach.total;
        if (context >= tally.contexts.size() || tally.contexts[context] == 0)
            reach.missing.push_back(language.context_name(context));
    }
    return reach;
}

}  // namespace pmc::harness
