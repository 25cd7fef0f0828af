// Deduplicates the shrunk failures of one compiler into a list of bugs.
//
// Each failure that `add` receives is kept as a variant of some bug. A bug may have a lookalike:
// one of pmc's injected faults that behaves as the bug does. The lookalike serves as a model of the
// bug, which can be run on any program without calling the student's compiler. A bug without a
// lookalike is recognised by its trigger instead: its bug signature or, if that is empty, the
// constructs that it shares with its check.
//
// Start with `add` and `is_variant_of`, which decides whether two failures are the same bug. The
// queries at the end of the file let bugs.cpp avoid the bugs that are already listed.

#include "harness/grade/bug_list.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "harness/check/compare.hpp"
#include "harness/findings/finding.hpp"
#include "support/text/text.hpp"

namespace pmc::harness::grade {
namespace {

constexpr std::size_t rules_for_a_bug = 3;
constexpr std::size_t observed_characters = 2000;

std::size_t rule_named(const Semantics& semantics, std::string_view name) {
    const auto rules = semantics.rules();
    return static_cast<std::size_t>(std::ranges::find(rules, name, &Rule::name) - rules.begin());
}

/// Builds the report's entry for a bug. `number` counts from 1, and names the bug's file.
Bug described(const Language& language, const Backend& backend, const SuiteCheck& check,
              const Failure& failure, Explanation explanation, corpus::Case stored,
              std::size_t number) {
    // Prefer the check's own rules, where the program applies them, to the rules that `explain`
    // guessed from the program.
    std::vector<std::string> rules = check.rules;
    std::erase_if(rules, [&](const std::string& rule) {
        return failure.trial.expected.coverage.rules.at(rule_named(*language.semantics, rule)) == 0;
    });
    rules.resize(std::min(rules.size(), rules_for_a_bug));
    if (!rules.empty()) explanation.rules = rules;

    const std::string file = fmt::format("bug-{}{}", number, language.extension);
    explanation.write_to(stored);
    stored.command = backend.command_by_hand(file, failure.trial);
    const auto* unbuilt = std::get_if<BuildFailed>(&failure.observed.ending);
    Bug bug{.file = file,
            .stored = std::move(stored),
            .observed_ending = summary_of(failure.observed.ending),
            .observed_text = abbreviate(unbuilt != nullptr ? unbuilt->log : failure.observed.output,
                                        observed_characters),
            .behaviour = explanation.lookalike ? explanation.lookalike->behaviour : ""};
    for (const std::string& name : explanation.rules) {
        const Rule& rule = language.semantics->rules()[rule_named(*language.semantics, name)];
        bug.rules.push_back({name, std::string(rule.premises), std::string(rule.conclusion),
                             std::string(rule.reading)});
    }
    return bug;
}

Observation observation_by(const Backend& backend, const Trial& trial) {
    return backend.batch_runner().observe_one(trial, ObservationLevel::Result);
}

}  // namespace

BugList::Entry BugList::add(const ShrinkResult& found, const SuiteCheck& check,
                            const CheckName& name) {
    const Failure& failure = found.failure;
    const Backend& backend = runner_.backend();
    Variant variant{
        finding_of(failure, case_of(language_, backend, failure, failure.mismatch.kind, {}))};
    std::ranges::set_intersection(check.constructs, speller_.constructs_of(*failure.trial.program),
                                  std::inserter(variant.constructs, variant.constructs.end()));
    const Explanation explanation = explanation_of(found);
    Bug bug = described(language_, backend, check, failure, explanation, variant.finding.stored,
                        bugs.size() + 1);
    bug.checks = {name};
    const auto known = std::ranges::find_if(
        variants_, [&](const Variant& each) { return is_variant_of(each, variant, failure, bug); });
    const Entry entry{known != variants_.end() ? known->bug : bugs.size(),
                      known == variants_.end()};
    variant.bug = entry.index;
    variants_.push_back(std::move(variant));
    if (entry.is_new) {
        lookalikes_.push_back(explanation.lookalike
                                  ? language_.backends->with_fault(explanation.lookalike->name)
                                  : nullptr);
        bugs.push_back(std::move(bug));
    } else if (std::ranges::count(bugs[entry.index].checks, name) == 0) {
        bugs[entry.index].checks.push_back(name);
    }
    return entry;
}

bool BugList::is_variant_of(const Variant& known, const Variant& variant, const Failure& failure,
                            const Bug& described) const {
    if (known.finding.stored.program == variant.finding.stored.program) return true;
    // Two bugs can share constructs, and one bug can shrink to many different programs. A lookalike
    // handles both cases, so consult it before comparing bug signatures.
    const Bug& bug = bugs[known.bug];
    if (const Backend* const fault = lookalikes_[known.bug].get()) {
        if (!described.behaviour.empty()) return described.behaviour == bug.behaviour;
        const Observation imitation = observation_by(*fault, failure.trial);
        if (!compare(failure.trial.expected, imitation)) return false;
        if (behave_alike(imitation, failure.observed)) return true;
    }
    // Within one check, a signature that is a subset of the known one also matches, since the known
    // program may contain more than the bug needs.
    const Features& bug_signature = variant.finding.bug_signature;
    return same_bug(known.finding, variant.finding) ||
           (std::ranges::count(bug.checks, described.checks.front()) > 0 &&
            known.finding.symptom == variant.finding.symptom && !bug_signature.empty() &&
            contains_all(known.finding.bug_signature, bug_signature));
}

Explanation BugList::explanation_of(const ShrinkResult& found) const {
    Explanation explanation = explain(language_, found);
    if (!explanation.lookalike) return explanation;
    // Drop the lookalike if the passed tests refute it, or if there are no neighbouring programs to
    // compare it on: any fault that breaks this one program would then seem to match.
    if (found.neighbours.empty() ||
        is_refuted(*language_.backends->with_fault(explanation.lookalike->name)))
        explanation.lookalike.reset();
    return explanation;
}

bool BugList::is_refuted(const Backend& fault) const {
    std::vector<const Spelling*> spellings;
    for (const SuiteFeature& feature : suite_.features) {
        if (feature.origin != SuiteFeature::Origin::Language) continue;
        for (const SuiteCheck& check : feature.checks) {
            for (const SuiteTest& test : check.tests) {
                if (test.batching == Check::Batching::Batched)
                    spellings.push_back(&runner_.best_spelling_of(*test.spellings));
            }
        }
    }
    std::vector<const Trial*> trials;
    trials.reserve(spellings.size());
    for (const Spelling* spelling : spellings) trials.push_back(&spelling->trial);
    const std::vector<Observation> observed =
        fault.batch_runner().observe(trials, ObservationLevel::Result);
    std::size_t wrong = 0;
    std::size_t passed = 0;
    for (std::size_t index = 0; index < trials.size(); ++index) {
        if (!compare(trials[index]->expected, observed[index])) continue;
        ++wrong;
        if (runner_.has_passed(*spellings[index])) ++passed;
    }
    return 2 * passed > wrong;
}

bool BugList::contains_trigger(const Variant& variant, const Program& program,
                               const Features& program_features) const {
    if (!variant.finding.bug_signature.empty())
        return contains_all(program_features, variant.finding.bug_signature);
    return !variant.constructs.empty() &&
           contains_all(speller_.constructs_of(program), variant.constructs);
}

bool BugList::contains_known_bug(const Trial& trial) const {
    const Features program_features = trial.program->features();
    return std::ranges::any_of(variants_, [&](const Variant& variant) {
        return !lookalikes_[variant.bug] &&
               contains_trigger(variant, *trial.program, program_features);
    });
}

bool BugList::uses_broken_construct(const Trial& trial) const {
    const Features used = speller_.constructs_of(*trial.program);
    return std::ranges::any_of(variants_, [&](const Variant& variant) {
        return !variant.constructs.empty() && contains_all(used, variant.constructs);
    });
}

bool BugList::contains_costly_bug(const Trial& trial) const {
    const Features program_features = trial.program->features();
    return std::ranges::any_of(variants_, [&](const Variant& variant) {
        const Symptom::Class kind = variant.finding.symptom.kind;
        return (kind == Symptom::Class::Build || kind == Symptom::Class::Timeout) &&
               contains_trigger(variant, *trial.program, program_features);
    });
}

std::vector<Features> BugList::triggers() const {
    std::vector<Features> all;
    for (const Variant& variant : variants_) {
        if (!variant.finding.bug_signature.empty()) all.push_back(variant.finding.bug_signature);
    }
    return all;
}

bool BugList::lookalike_reproduces(const Trial& trial, const Observation& observed) const {
    return std::ranges::any_of(lookalikes_, [&](const std::unique_ptr<Backend>& fault) {
        return fault && behave_alike(observation_by(*fault, trial), observed);
    });
}

bool BugList::all_have_lookalikes() const {
    return std::ranges::all_of(lookalikes_, [](const auto& fault) { return fault != nullptr; });
}

bool BugList::any_lookalike_fails(const Trial& trial) const {
    return std::ranges::any_of(lookalikes_, [&](const std::unique_ptr<Backend>& fault) {
        return fault && compare(trial.expected, observation_by(*fault, trial));
    });
}

}  // namespace pmc::harness::grade
