#include "harness/campaign/mutation_score.hpp"

#include <algorithm>
#include <regex>

#include "support/error.hpp"
#include "support/parallel.hpp"

namespace pmc::harness {

std::vector<FaultScore> score_faults(const Language& language, const std::vector<FaultInfo>& faults,
                                     const CampaignPlan& plan) {
    std::vector<FaultScore> scores(faults.size());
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
        FaultScore& score = scores[index] = {faults[index]};
        if (report.findings.empty()) return;
        score.finding = report.findings.front();
        score.tokens = count_tokens(score.finding->stored.program);
    });
    return scores;
}

std::size_t median_tokens(const std::vector<FaultScore>& scores) {
    std::vector<std::size_t> counts;
    for (const FaultScore& score : scores) {
        if (score.finding) counts.push_back(score.tokens);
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
