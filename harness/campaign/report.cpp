#include "harness/campaign/report.hpp"

#include <algorithm>

namespace pmc::harness {

// Early numbers are dealt to the shards in pairs, so that a short campaign is shared evenly even if
// odd and even programs differ. Later numbers are dealt in long runs, since consecutive programs
// share some of the generator's work.
bool Shard::owns(std::uint64_t number) const {
    constexpr std::uint64_t run = 1024;
    return (number < 64 * run ? number / 2 : number / run) % count == index - 1;
}

void Tally::add(const Coverage& coverage) {
    rules.resize(std::max(rules.size(), coverage.rules.size()));
    for (std::size_t rule = 0; rule < coverage.rules.size(); ++rule)
        rules[rule] += coverage.rules[rule];
    for (const std::uint32_t context : coverage.contexts) {
        if (context >= contexts.size()) contexts.resize(context + 1);
        contexts[context] = 1;
    }
}

void Tally::add(const Tally& other) {
    programs += other.programs;
    lines += other.lines;
    without_verdict += other.without_verdict;
    unconfirmed += other.unconfirmed;
    unexamined += other.unexamined;
    add(Coverage{other.rules});
    contexts.resize(std::max(contexts.size(), other.contexts.size()));
    std::transform(other.contexts.begin(), other.contexts.end(), contexts.begin(), contexts.begin(),
                   std::bit_or());
    stages.generate += other.stages.generate;
    stages.oracle += other.stages.oracle;
    stages.backend += other.stages.backend;
    stages.compare += other.stages.compare;
    stages.shrink += other.stages.shrink;
}

std::size_t CampaignReport::count_of(Finding::Novelty novelty) const {
    return static_cast<std::size_t>(std::ranges::count(findings, novelty, &Finding::novelty));
}

}  // namespace pmc::harness
