#include "reports/triage/behaviours.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "harness/check/compare.hpp"
#include "support/text/text.hpp"

namespace pmc::reports {
namespace {

constexpr const char* hang_remark = "Some schedules never end.\n";

std::string_view remark_on(const Evaluation& expected, std::size_t behaviour) {
    if (behaviour >= expected.behaviours.size()) return "  FORBIDDEN";
    return expected.exploration->weak[behaviour] ? "  (sequential consistency forbids it)" : "";
}

}  // namespace

bool is_allowed_hang(const Evaluation& expected, const ObservedOutcome& seen) {
    return std::holds_alternative<TimedOut>(seen.ending) &&
           !harness::compare(expected,
                             {.output = seen.output, .ending = seen.ending, .flag_observed = true});
}

std::string behaviour_text(const std::string& output, const Ending& ending) {
    const std::string line = abbreviate(replace_all(printable(trim(output)), "\n", " "), 100);
    const std::string end = summary_of(ending);
    if (line.empty()) return "no output, " + end;
    return end == "exit 0" ? line : fmt::format("{}, {}", line, end);
}

std::vector<ObservedOutcome> outcome_counts(const Evaluation& expected,
                                            const Observation& observed) {
    std::vector<ObservedOutcome> rows;
    rows.reserve(expected.behaviours.size());
    for (const Observation& allowed : expected.behaviours)
        rows.push_back({allowed.output, allowed.ending});
    for (const ObservedOutcome& seen : observed.observed_outcomes) {
        const auto row = std::ranges::find_if(rows, [&](const ObservedOutcome& each) {
            return each.output == seen.output && summary_of(each.ending) == summary_of(seen.ending);
        });
        if (row == rows.end()) {
            rows.push_back(seen);
        } else {
            row->times += seen.times;
        }
    }
    return rows;
}

std::string behaviours_text(const Evaluation& evaluation) {
    if (!evaluation.exploration || !evaluation.is_defined()) return {};
    const Exploration& exploration = *evaluation.exploration;
    if (evaluation.behaviours.size() == 1) return exploration.may_hang ? hang_remark : "";
    std::string text = fmt::format("{} behaviours are allowed, and this run has number {}:\n",
                                   evaluation.behaviours.size(), exploration.traced + 1);
    for (std::size_t index = 0; index < evaluation.behaviours.size(); ++index) {
        const Observation& each = evaluation.behaviours[index];
        text += fmt::format("{:>4}:  {}{}\n", index + 1, behaviour_text(each.output, each.ending),
                            remark_on(evaluation, index));
    }
    return exploration.may_hang ? text + hang_remark : text;
}

std::string observed_outcomes_text(const Evaluation& expected, const Observation& observed) {
    if (observed.observed_outcomes.empty() || !expected.exploration) return {};
    const std::vector<ObservedOutcome> rows = outcome_counts(expected, observed);
    std::string text;
    for (std::size_t index = 0; index < rows.size(); ++index) {
        text +=
            fmt::format("{:>9} ×  {}{}\n", rows[index].times,
                        behaviour_text(rows[index].output, rows[index].ending),
                        is_allowed_hang(expected, rows[index]) ? "" : remark_on(expected, index));
    }
    return text;
}

}  // namespace pmc::reports
