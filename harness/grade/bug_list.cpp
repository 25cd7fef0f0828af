// Deduplicates the shrunk failures of one compiler into a list of bugs.
//
// Each failure that `add` receives is kept as a variant of some bug. A bug may have a lookalike:
// one of pmc's injected faults that behaves as the bug does. The lookalike serves as a model of the
// bug, which can be run on any program without calling the student's compiler. A bug without a
// lookalike is recognised by the triggers of its pattern instead or, if it has none, by the
// constructs that it shares with its check.
//
// Start with `add` and `is_variant_of`, which decides whether two failures are the same bug. The
// queries at the end of the file let bugs.cpp avoid the bugs that are already listed.

#include "harness/grade/bug_list.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>

#include "harness/check/compare.hpp"
#include "harness/findings/confirm_lookalike.hpp"
#include "harness/findings/finding.hpp"
#include "harness/findings/same_bug.hpp"
#include "support/process/process.hpp"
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
              const Failure& failure, Finding finding, std::size_t number) {
    // Without a pattern, name those of the check's own rules that the program applies.
    std::vector<std::string> rules = check.rules;
    std::erase_if(rules, [&](const std::string& rule) {
        return failure.trial.expected.coverage.rules.at(rule_named(*language.semantics, rule)) == 0;
    });
    rules.resize(std::min(rules.size(), rules_for_a_bug));
    if (finding.stored.pattern.empty()) add_rules(finding, std::move(rules));

    const std::string file = fmt::format("bug-{}{}", number, language.extension);
    finding.stored.command = backend.command_by_hand(file, failure.trial);
    const auto* unbuilt = std::get_if<BuildFailed>(&failure.observed.ending);
    Bug bug{.file = file,
            .stored = finding.stored,
            .observed_ending = summary_of(failure.observed.ending),
            .observed_text = abbreviate(unbuilt != nullptr ? unbuilt->log : failure.observed.output,
                                        observed_characters),
            .behaviour = finding.stored.lookalike.value_or(""),
            .twin = std::move(finding.twin)};
    for (const std::string& name : finding.rules) {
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
    const Explained& explanation = explained(found);
    Variant variant{explanation.finding};
    std::ranges::set_intersection(check.constructs, speller_.constructs_of(*failure.trial.program),
                                  std::inserter(variant.constructs, variant.constructs.end()));
    const auto known = std::ranges::find_if(variants_, [&](const Variant& each) {
        return is_variant_of(each, variant, failure, name);
    });
    const Entry entry{known != variants_.end() ? known->bug : bugs.size(),
                      known == variants_.end()};
    variant.bug = entry.index;
    variants_.push_back(std::move(variant));
    if (entry.is_new) {
        lookalikes_.push_back(explanation.lookalike
                                  ? language_.backends->with_fault(explanation.lookalike->name)
                                  : nullptr);
        bugs.push_back(described(language_, runner_.backend(), check, failure, explanation.finding,
                                 bugs.size() + 1));
        bugs.back().checks = {name};
    } else if (std::ranges::count(bugs[entry.index].checks, name) == 0) {
        bugs[entry.index].checks.push_back(name);
    }
    return entry;
}

bool BugList::is_variant_of(const Variant& known, const Variant& variant, const Failure& failure,
                            const CheckName& name) const {
    if (known.finding.stored.program == variant.finding.stored.program) return true;
    // Two bugs can share constructs, and one bug can shrink to many different programs. A lookalike
    // handles both cases, so consult it before comparing patterns.
    const Bug& bug = bugs[known.bug];
    if (const Backend* const fault = lookalikes_[known.bug].get()) {
        if (const auto& behaviour = variant.finding.stored.lookalike)
            return *behaviour == bug.behaviour;
        const Observation imitation = observation_by(*fault, failure.trial);
        if (!compare(failure.trial.expected, imitation)) return false;
        if (behave_alike(imitation, failure.observed)) return true;
    }
    if (same_bug(known.finding, variant.finding)) return true;
    if (known.finding.symptom != variant.finding.symptom) return false;
    // Without a pattern, it cannot be told from a known bug whose trigger it has.
    if (variant.finding.stored.pattern.empty() &&
        known.finding.triggers.match(failure.trial.program->features()))
        return true;
    // Within one check, a trigger that is a part of the known one also matches, since the known
    // program may contain more than the bug needs.
    return std::ranges::count(bug.checks, name) > 0 &&
           variant.finding.triggers.match(known.finding.triggers.any_of.front());
}

const BugList::Explained& BugList::explained(const ShrinkResult& found) {
    // Each variant that hangs costs a timeout, which must not use up the other bugs' time.
    constexpr std::chrono::seconds longest_for_a_hang{4};
    const Failure& failure = found.failure;
    const Backend& backend = runner_.backend();
    const auto [entry, is_new] = explained_.try_emplace(failure.trial.program->text());
    Explained& result = entry->second;
    if (!is_new) return result;
    ShrinkOptions options{.jobs = jobs_, .deadline = deadline_};
    if (failure.mismatch.kind == MismatchKind::Timeout)
        options.deadline = std::min(deadline_, Clock::now() + longest_for_a_hang);
    for (const Variant& variant : variants_) {
        const Finding& known = variant.finding;
        std::ranges::copy(known.triggers.any_of,
                          std::back_inserter(known.symptom.is_costly() ? options.known.costly
                                                                       : options.known.others));
    }
    result.finding =
        finding_of(failure, case_of(language_, backend, failure, failure.mismatch.kind));
    const Generalisation general = generalise(language_, backend, found, options);
    add_pattern(result.finding, language_, failure, general);
    result.lookalike = find_lookalike(language_, backend, failure, general, options);
    add_lookalike(result.finding, result.lookalike);
    throw_if_abandoned();
    return result;
}

bool BugList::has_lookalike(const ShrinkResult& found) {
    return explained(found).lookalike.has_value();
}

bool BugList::contains_trigger(const Variant& variant, const Program& program,
                               const Features& program_features) const {
    if (!variant.finding.triggers.any_of.front().empty())
        return variant.finding.triggers.match(program_features);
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
        return variant.finding.symptom.is_costly() &&
               contains_trigger(variant, *trial.program, program_features);
    });
}

std::vector<Features> BugList::triggers() const {
    std::vector<Features> all;
    for (const Variant& variant : variants_)
        std::ranges::move(variant.finding.triggers.to_avoid(), std::back_inserter(all));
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
