#include "reports/campaign/mutation_score.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "reports/common/json_value.hpp"

namespace pmc::reports {
namespace {

std::ptrdiff_t count_found(const std::vector<harness::Hunt>& hunts) {
    return std::count_if(hunts.begin(), hunts.end(),
                         [](const harness::Hunt& hunt) { return hunt.finding.has_value(); });
}

}  // namespace

std::string score_text(const std::vector<harness::Hunt>& hunts, std::uint64_t seed) {
    std::string text = fmt::format("{:<34} {:>8} {:>8} {:>7}  {}\n", "fault", "programs", "seconds",
                                   "tokens", "kind");
    for (const harness::Hunt& hunt : hunts) {
        const auto& found = hunt.finding;
        text += !found ? fmt::format("{:<34} not found\n", hunt.fault.name)
                       : fmt::format("{:<34} {:>8} {:>8.2f} {:>7}  {}\n", hunt.fault.name,
                                     found->first_programs, found->first_seconds, hunt.tokens,
                                     mismatch_names[*found->stored.kind]);
    }
    return text +
           fmt::format("mutation score: {} of {} with seed {}; the median case has {} tokens\n",
                       count_found(hunts), hunts.size(), seed, harness::median_tokens(hunts));
}

std::string score_json(const std::vector<harness::Hunt>& hunts, std::uint64_t seed) {
    Json faults = Json::array();
    for (const harness::Hunt& hunt : hunts) {
        Json& entry = faults.emplace_back(Json{{"name", hunt.fault.name},
                                               {"description", hunt.fault.description},
                                               {"found", hunt.finding.has_value()}});
        if (!hunt.finding) continue;
        entry["programs"] = hunt.finding->first_programs;
        entry["seconds"] = hunt.finding->first_seconds;
        entry["tokens"] = hunt.tokens;
        entry["kind"] = mismatch_names[*hunt.finding->stored.kind];
        entry["why"] = hunt.finding->stored.explanation();
        entry["program"] = hunt.finding->stored.program;
    }
    return json_text({{"faults", faults},
                      {"seed", seed},
                      {"found", count_found(hunts)},
                      {"total", hunts.size()},
                      {"median_tokens", harness::median_tokens(hunts)}});
}

}  // namespace pmc::reports
