// Explains a shrunk failure in two ways. `suspect_rules` ranks the rules that the program fires by
// how rarely a sample of generated programs fires them. `best_lookalike` searches for an injected
// fault that behaves like the compiler, on the shrunk program and on its neighbours: the last
// candidates that shrinking tried.

#include "harness/findings/explain.hpp"

#include <algorithm>
#include <numeric>

#include "harness/check/compare.hpp"
#include "harness/check/lookalike.hpp"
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
    const std::vector<Observation> observed =
        backend.batch_runner().observe(trials, ObservationLevel::Result);
    double alike = 0;
    for (std::size_t index = 0; index < trials.size(); ++index) {
        const Observation& theirs = neighbours[index].observed;
        const Evaluation& expected = trials[index]->expected;
        // With several allowed behaviours, two correct runs may differ by chance.
        const bool are_both_right = expected.behaviours.size() > 1 &&
                                    !compare(expected, observed[index]) &&
                                    !compare(expected, theirs);
        if (are_both_right || behave_alike(observed[index], theirs)) ++alike;
    }
    return alike / static_cast<double>(trials.size());
}

/// The look-alike that also agrees best with the compiler on the last programs that shrinking
/// tried.
std::optional<FaultInfo> best_lookalike(const BackendFactory& backends,
                                        const ShrinkResult& shrunk) {
    // Below this likeness, agreement on the shrunk program is treated as a coincidence.
    double best_likeness = 0.9;
    std::optional<FaultInfo> best;
    LookalikeSearch search(backends, shrunk.failure.trial, [&](const Observation& imitation) {
        return behave_alike(imitation, shrunk.failure.observed);
    });
    while (const std::optional<Lookalike> lookalike = search.next()) {
        const double found = likeness(*lookalike->backend, shrunk.neighbours);
        if (found <= best_likeness) continue;
        best_likeness = found;
        best = lookalike->fault;
    }
    return best;
}

}  // namespace

void Explanation::write_to(corpus::Case& stored) const {
    stored.why = rules.empty() ? "" : (rules.size() > 1 ? "rules " : "rule ") + join(rules, ", ");
    stored.lookalike = lookalike ? std::optional(lookalike->behaviour) : std::nullopt;
}

std::vector<std::string> suspect_rules(const Language& language, const Trial& trial) {
    constexpr std::uint64_t sample_size = 40;
    const auto rules = language.semantics->rules();
    std::vector<std::uint64_t> usual(rules.size());
    for (std::uint64_t number = 0; number < sample_size; ++number) {
        const auto fired = language.generate({.number = number})->evaluate({}).coverage.rules;
        std::transform(fired.begin(), fired.end(), usual.begin(), usual.begin(), std::plus());
    }
    std::vector<std::size_t> suspects(rules.size());
    std::iota(suspects.begin(), suspects.end(), 0);
    std::erase_if(suspects,
                  [&](std::size_t rule) { return trial.expected.coverage.rules[rule] == 0; });
    const auto is_administrative = [&](std::size_t rule) {
        return language.semantics->is_administrative(rule, trial.expected.coverage.rules[rule]);
    };
    std::stable_sort(suspects.begin(), suspects.end(), [&](std::size_t left, std::size_t right) {
        return std::pair(is_administrative(left), usual[left]) <
               std::pair(is_administrative(right), usual[right]);
    });
    std::vector<std::string> names;
    for (const std::size_t rule : suspects) {
        if (names.size() == most_rules_named || (!names.empty() && is_administrative(rule))) break;
        names.emplace_back(rules[rule].name);
    }
    return names;
}

Explanation explain(const Language& language, const ShrinkResult& shrunk) {
    Explanation explanation{suspect_rules(language, shrunk.failure.trial)};
    try {
        explanation.lookalike = best_lookalike(*language.backends, shrunk);
    } catch (const Interrupted&) {
        // Store the finding even without a look-alike.
    }
    return explanation;
}

corpus::Case case_of(const Language& language, const Backend& backend, const Failure& failure,
                     MismatchKind first_seen, const Explanation& explanation) {
    corpus::Case stored = corpus::case_of(language, failure.trial);
    stored.program = corpus::parse_case(stored.program, "").program;
    // A case must stand alone, so it exposes a wrong exit flag or memory through its output or
    // status. Record the original kind of mismatch for those two.
    const auto& memory = failure.trial.expected.observation().memory;
    const bool needed_observing =
        first_seen == MismatchKind::Flag ||
        (first_seen == MismatchKind::Memory && memory && !memory->empty());
    stored.kind = needed_observing ? first_seen : failure.mismatch.kind;
    stored.observed = describe(failure.observed);
    explanation.write_to(stored);
    stored.backend = backend.name();
    return stored;
}

}  // namespace pmc::harness
