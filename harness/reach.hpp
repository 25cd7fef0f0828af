#pragma once

#include <string>
#include <vector>

#include "core/language.hpp"
#include "harness/report.hpp"

namespace pmc::harness {

/// How much of a language's rules, or of its rules in context, a campaign reached.
struct Reach {
    std::size_t total = 0;
    std::vector<std::string> missing;

    [[nodiscard]] std::size_t covered() const { return total - missing.size(); }
};

Reach rule_reach(const Tally& tally, const Language& language);
Reach context_reach(const Tally& tally, const Language& language);

}  // namespace pmc::harness
