#include "reports/campaign/mutation_score.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "reports/common/json_value.hpp"

namespace pmc::reports {
namespace {

std::ptrdiff_t count_found(const std::vector<harness::FaultScore>& scores) {
    return std::count_if(scores.begin(), scores.end(), [](const harness::FaultScore& score) {
        return score.finding.has_value();
    });
}

}  // namespace

std::string score_text(const std::vector<harness::FaultScore>& scores, std::uint64_t seed) {
    std::string text = fmt::format("{:<34} {:>8} {:>8} {:>7}  {}\n", "fault", "programs", "seconds",
                                   "tokens", "kind");
    for (const harness::FaultScore& score : scores) {
        const auto& found = score.finding;
        text += !found ? fmt::format("{:<34} not found\n", score.fault.name)
                       : fmt::format("{:<34} {:>8} {:>8.2f} {:>7}  {}\n", score.fault.name,
                                     found->first_programs, found->first_seconds, score.tokens,
                                     mismatch_names[*found->stored.kind]);
    }
    return text +
           fmt::format("mutation score: {} of {} with seed {}; the median case has {} tokens\n",
                       count_found(scores), scores.size(), seed, harness::median_tokens(scores));
}

std::string score_json(const std::vector<harness::FaultScore>& scores, std::uint64_t seed) {
    Json faults = Json::array();
    for (const harness::FaultScore& score : scores) {
        Json& entry = faults.emplace_back(Json{{"name", score.fault.name},
                                               {"description", score.fault.description},
                                               {"found", score.finding.has_value()}});
        if (!score.finding) continue;
        entry["programs"] = score.finding->first_programs;
        entry["seconds"] = score.finding->first_seconds;
        entry["tokens"] = score.tokens;
        entry["kind"] = mismatch_names[*score.finding->stored.kind];
        entry["why"] = score.finding->stored.explanation();
        entry["program"] = score.finding->stored.program;
    }
    return json_text({{"faults", faults},
                      {"seed", seed},
                      {"found", count_found(scores)},
                      {"total", scores.size()},
                      {"median_tokens", harness::median_tokens(scores)}});
}

}  // namespace pmc::reports
