#include "harness/findings/explain.hpp"

#include <algorithm>
#include <numeric>

#include "harness/campaign/report.hpp"
#include "harness/check/compare.hpp"
#include "support/error.hpp"
#include "support/text/text.hpp"

namespace pmc::harness {
namespace {

constexpr std::size_t most_rules_named = 3;

/// The share of the neighbours on which the backend does what the compiler did.
double likeness(const Backend& backend, const std::vector<Neighbour>& neighbours) {
    if (neighbours.empty()) return 1;
    std::vector<const Trial*> trials;
    trials.reserve(neighbours.size());
    for (const auto& neighbour : neighbours) trials.push_back(&neighbour.trial);
    const std::vector<Observation> observed = backend.observe(trials, ObservationLevel::Result);
    double alike = 0;
    for (std::size_t index = 0; index < trials.size(); ++index) {
        const Observation& theirs = neighbours[index].observed;
        const Evaluation& expected = trials[index]->expected;
        // Which of several allowed behaviours shows is chance.
        const bool are_both_right = expected.behaviours.size() > 1 &&
                                    !compare(expected, observed[index]) &&
                                    !compare(expected, theirs);
        if (are_both_right || look_alike(observed[index], theirs)) ++alike;
    }
    return alike / static_cast<double>(trials.size());
}

std::optional<std::string> like_a_fault(const Language& language, const Shrunk& shrunk) {
    // Below this, agreeing on the one program is taken for chance.
    double best = 0.9;
    std::optional<std::string> behaviour;
    const Trial* const alone = &shrunk.failure.trial;
    for (const FaultInfo& fault : language.faults()) {
        const auto faulty = language.backend("native+" + fault.name, {});
        if (!look_alike(faulty->observe({&alone, 1}, ObservationLevel::Result).front(),
                        shrunk.failure.observed))
            continue;
        if (const double found = likeness(*faulty, shrunk.neighbours); found > best) {
            best = found;
            behaviour = fault.behaviour;
        }
    }
    return behaviour;
}

}  // namespace

std::string Explanation::sentence() const {
    std::string named =
        rules.empty() ? "" : (rules.size() > 1 ? "rules " : "rule ") + join(rules, ", ");
    if (!behaviour) return named;
    return named + (named.empty() ? "" : "; ") + std::string(behaviour_phrase) + *behaviour;
}

std::vector<std::string> suspect_rules(const Language& language, const Trial& trial) {
    constexpr std::uint64_t sample_size = 40;
    const auto rules = language.rules();
    std::vector<std::uint64_t> usual(rules.size());
    for (std::uint64_t number = 0; number < sample_size; ++number) {
        const auto fired = language.generate({.number = number})->evaluate({}).coverage.rules;
        std::transform(fired.begin(), fired.end(), usual.begin(), usual.begin(), std::plus());
    }
    std::vector<std::size_t> suspects(rules.size());
    std::iota(suspects.begin(), suspects.end(), 0);
    std::erase_if(suspects,
                  [&](std::size_t rule) { return trial.expected.coverage.rules[rule] == 0; });
    const auto is_plumbing = [&](std::size_t rule) {
        return language.is_plumbing(rule, trial.expected.coverage.rules[rule]);
    };
    std::stable_sort(suspects.begin(), suspects.end(), [&](std::size_t left, std::size_t right) {
        return std::pair(is_plumbing(left), usual[left]) <
               std::pair(is_plumbing(right), usual[right]);
    });
    std::vector<std::string> names;
    for (const std::size_t rule : suspects) {
        if (names.size() == most_rules_named || (!names.empty() && is_plumbing(rule))) break;
        names.emplace_back(rules[rule].name);
    }
    return names;
}

Explanation explain(const Language& language, const Shrunk& shrunk) {
    Explanation explanation{suspect_rules(language, shrunk.failure.trial)};
    try {
        explanation.behaviour = like_a_fault(language, shrunk);
    } catch (const Interrupted&) {
        // The finding is worth storing without it.
    }
    return explanation;
}

corpus::Case case_of(const Language& language, const Backend& backend, const Failure& failure,
                     MismatchKind first_seen, const Explanation& explanation) {
    corpus::Case stored = corpus::case_of(language, failure.trial);
    stored.program = corpus::parse_case(stored.program, "").program;
    // A case shows these two in its output or status, since it must stand alone.
    const auto& memory = failure.trial.expected.observation().memory;
    const bool needed_observing =
        first_seen == MismatchKind::Flag ||
        (first_seen == MismatchKind::Memory && memory && !memory->empty());
    stored.kind = needed_observing ? first_seen : failure.mismatch.kind;
    stored.observed = describe(failure.observed);
    stored.why = explanation.sentence();
    stored.backend = backend.name();
    return stored;
}

}  // namespace pmc::harness
