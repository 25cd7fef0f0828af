#include "harness/campaign/mutation_score.hpp"

#include <algorithm>
#include <regex>

#include "support/error.hpp"
#include "support/parallel.hpp"

namespace pmc::harness {

std::vector<Hunt> hunt_faults(const Language& language, const std::vector<FaultInfo>& faults,
                              const CampaignPlan& plan) {
    std::vector<Hunt> hunts(faults.size());
    for_each_in_parallel(faults.size(), plan.jobs, [&](std::size_t index) {
        const ScratchFolder corpus;
        CampaignPlan own = plan;
        own.jobs = 1;
        own.corpus = corpus.path();
        own.stop_at_first_finding = true;
        const auto faulty = language.backends->with_fault(faults[index].name);
        const Backend* const backend = faulty.get();
        CampaignListener silent;
        const CampaignReport report = run_campaign(language, {&backend, 1}, own, silent);
        if (report.state == CampaignReport::State::Interrupted) throw Interrupted();
        Hunt& hunt = hunts[index] = {faults[index]};
        if (report.findings.empty()) return;
        hunt.finding = report.findings.front();
        hunt.tokens = count_tokens(hunt.finding->stored.program);
    });
    return hunts;
}

std::size_t median_tokens(const std::vector<Hunt>& hunts) {
    std::vector<std::size_t> counts;
    for (const Hunt& hunt : hunts) {
        if (hunt.finding) counts.push_back(hunt.tokens);
    }
    std::sort(counts.begin(), counts.end());
    return counts.empty() ? 0 : counts[counts.size() / 2];
}

std::size_t count_tokens(std::string_view program) {
    static const std::regex token(
        R"(\w+|"(\\.|[^"\\])*"|'(\\.|[^'\\])*'|\+\+|--|&&|\|\||(<<|>>|[-+*/%&|^<>=!:])=?|\S)");
    return static_cast<std::size_t>(
        std::distance(std::cregex_iterator(program.begin(), program.end(), token), {}));
}

}  // namespace pmc::harness
