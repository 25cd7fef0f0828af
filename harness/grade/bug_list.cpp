#include "harness/grade/bug_list.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "harness/compare.hpp"
#include "harness/explain.hpp"
#include "harness/investigator.hpp"
#include "support/text.hpp"

namespace pmc::harness::grade {
namespace {

constexpr std::size_t rules_for_a_bug = 3;
constexpr std::size_t observed_characters = 2000;

std::size_t rule_named(const Language& language, std::string_view name) {
    const auto rules = language.rules();
    return static_cast<std::size_t>(std::ranges::find(rules, name, &Rule::name) - rules.begin());
}

Bug described(const Language& language, const Backend& backend, const SuiteCheck& check,
              const Shrunk& found, corpus::Case stored, std::size_t number) {
    const Failure& failure = found.failure;
    Explanation explanation = explain(language, found);
    // With no neighbours to compare, any fault that spoils the program would seem to fit.
    if (found.neighbours.empty()) explanation.behaviour.reset();
    // A check knows what it is about, which is better than a guess from the program.
    std::vector<std::string> rules = check.rules;
    std::erase_if(rules, [&](const std::string& rule) {
        return failure.trial.expected.coverage.rules.at(rule_named(language, rule)) == 0;
    });
    rules.resize(std::min(rules.size(), rules_for_a_bug));
    if (!rules.empty()) explanation.rules = rules;

    const std::string file = fmt::format("bug-{}{}", number, language.extension());
    stored.why = explanation.sentence();
    stored.command = backend.command_by_hand(file, failure.trial);
    const auto* unbuilt = std::get_if<BuildFailed>(&failure.observed.ending);
    Bug bug{.file = file,
            .stored = std::move(stored),
            .observed_ending = summary_of(failure.observed.ending),
            .observed_text = abbreviate(unbuilt != nullptr ? unbuilt->log : failure.observed.output,
                                        observed_characters),
            .behaviour = explanation.behaviour.value_or("")};
    for (const std::string& name : explanation.rules) {
        const Rule& rule = language.rules()[rule_named(language, name)];
        bug.rules.push_back({name, std::string(rule.premises), std::string(rule.conclusion),
                             std::string(rule.reading)});
    }
    return bug;
}

Observation observation_by(const Backend& backend, const Trial& trial) {
    const Trial* const alone = &trial;
    return std::move(backend.observe({&alone, 1}, Scrutiny::Result).front());
}

}  // namespace

BugList::Entry BugList::add(const Shrunk& found, const SuiteCheck& check, const CheckName& name) {
    const Failure& failure = found.failure;
    Variant variant{
        finding_of(failure, case_of(language_, backend_, failure, failure.mismatch.kind, {}))};
    std::ranges::set_intersection(check.constructs, speller_.constructs_of(*failure.trial.program),
                                  std::inserter(variant.constructs, variant.constructs.end()));
    Bug bug = described(language_, backend_, check, found, variant.finding.stored, bugs.size() + 1);
    bug.checks = {name};
    const auto known = std::ranges::find_if(
        variants_, [&](const Variant& each) { return is_variant_of(each, variant, failure, bug); });
    const Entry entry{known != variants_.end() ? known->bug : bugs.size(),
                      known == variants_.end()};
    variant.bug = entry.index;
    variants_.push_back(std::move(variant));
    if (entry.is_new) {
        look_alikes_.push_back(look_alike_of(bug));
        bugs.push_back(std::move(bug));
    } else if (std::ranges::count(bugs[entry.index].checks, name) == 0) {
        bugs[entry.index].checks.push_back(name);
    }
    return entry;
}

bool BugList::is_variant_of(const Variant& known, const Variant& variant, const Failure& failure,
                            const Bug& described) const {
    if (known.finding.stored.program == variant.finding.stored.program) return true;
    // Two bugs may share their constructs, and one bug may have many shapes. A look-alike fault
    // settles both.
    const Bug& bug = bugs[known.bug];
    if (const Backend* const fault = look_alikes_[known.bug].get()) {
        if (!described.behaviour.empty()) return described.behaviour == bug.behaviour;
        const Observation imitation = observation_by(*fault, failure.trial);
        if (!compare(failure.trial.expected, imitation)) return false;
        if (look_alike(imitation, failure.observed)) return true;
    }
    // In one check, the known program may only have needed more than this one does.
    const Traits& essence = variant.finding.essence;
    return same_bug(known.finding, variant.finding) ||
           (std::ranges::count(bug.checks, described.checks.front()) > 0 &&
            known.finding.symptom == variant.finding.symptom && !essence.empty() &&
            contains_all(known.finding.essence, essence));
}

std::unique_ptr<Backend> BugList::look_alike_of(const Bug& bug) const {
    for (const FaultInfo& fault : language_.faults()) {
        if (fault.behaviour == bug.behaviour) return language_.backend("native+" + fault.name, {});
    }
    return nullptr;
}

bool BugList::holds(const Variant& variant, const Program& program, const Traits& traits) const {
    if (!variant.finding.essence.empty()) return contains_all(traits, variant.finding.essence);
    return !variant.constructs.empty() &&
           contains_all(speller_.constructs_of(program), variant.constructs);
}

bool BugList::holds_known_bug(const Trial& trial) const {
    const Traits traits = trial.program->traits();
    return std::ranges::any_of(variants_, [&](const Variant& variant) {
        return !look_alikes_[variant.bug] && holds(variant, *trial.program, traits);
    });
}

bool BugList::holds_costly_bug(const Trial& trial) const {
    const Traits traits = trial.program->traits();
    return std::ranges::any_of(variants_, [&](const Variant& variant) {
        const Symptom::Class kind = variant.finding.symptom.kind;
        return (kind == Symptom::Class::Build || kind == Symptom::Class::Timeout) &&
               holds(variant, *trial.program, traits);
    });
}

std::vector<Traits> BugList::triggers() const {
    std::vector<Traits> all;
    for (const Variant& variant : variants_) {
        if (!variant.finding.essence.empty()) all.push_back(variant.finding.essence);
    }
    return all;
}

bool BugList::imitates(const Trial& trial, const Observation& observed) const {
    return std::ranges::any_of(look_alikes_, [&](const std::unique_ptr<Backend>& fault) {
        return fault && look_alike(observation_by(*fault, trial), observed);
    });
}

}  // namespace pmc::harness::grade
