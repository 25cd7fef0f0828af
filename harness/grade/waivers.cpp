// Waiving a check also waives the tests that use its constructs, in later graded features and in
// whole programs. Waiving a rule waives tests that apply the rule. docs/teachers.md describes both
// under "Waivers".

#include "harness/grade/waivers.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "support/error.hpp"

namespace pmc::harness::grade {
namespace {

using Origin = SuiteFeature::Origin;

void waive_tests(SuiteCheck& check, const auto& is_affected) {
    for (SuiteTest& test : check.tests) test.waived = test.waived || is_affected(test.first());
}

bool fires(const Spelling& test, const Semantics& semantics, std::string_view name) {
    const auto rules = semantics.rules();
    const auto rule = std::ranges::find(rules, name, &Rule::name) - rules.begin();
    return test.trial.expected.coverage.rules.at(static_cast<std::size_t>(rule)) > 0;
}

/// Waives the tests that apply the rule, in whole programs and in the checks that list the rule.
/// Other checks apply some rules only incidentally, and their tests should still count. If no check
/// lists the rule, all of the language's checks are affected.
void waive_rule(Suite& suite, const Semantics& semantics, std::string_view rule) {
    const auto is_about = [&](const SuiteCheck& check) {
        return std::ranges::count(check.rules, rule) > 0;
    };
    const bool has_checks = std::ranges::any_of(suite.features, [&](const SuiteFeature& feature) {
        return std::ranges::any_of(feature.checks, is_about);
    });
    for (SuiteFeature& feature : suite.features) {
        if (feature.origin == Origin::Teacher) continue;
        for (SuiteCheck& check : feature.checks) {
            if (has_checks && !is_about(check) && feature.origin == Origin::Language) continue;
            waive_tests(check, [&](const Spelling& test) { return fires(test, semantics, rule); });
        }
    }
}

/// Waives the whole programs that use the waived check's constructs. If the check names no
/// construct, its rules are used instead, and if it has no rules either, all are waived.
void waive_whole_programs_using(Suite& suite, const Semantics& semantics,
                                const SuiteCheck& waived) {
    const auto relies_on_it = [&](const Spelling& test) {
        if (!waived.constructs.empty()) return test.uses_any(waived.constructs);
        return waived.rules.empty() ||
               std::ranges::any_of(waived.rules, [&](const std::string& rule) {
                   return fires(test, semantics, rule);
               });
    };
    for (SuiteFeature& feature : suite.features) {
        if (feature.origin != Origin::Generator) continue;
        for (SuiteCheck& check : feature.checks) waive_tests(check, relies_on_it);
    }
}

void waive_check(Suite& suite, const Semantics& semantics, std::size_t feature,
                 SuiteCheck& waived) {
    waive_tests(waived, [](const Spelling&) { return true; });
    if (suite.features[feature].origin != Origin::Language) return;
    suite.waived_constructs.insert(waived.constructs.begin(), waived.constructs.end());
    waive_whole_programs_using(suite, semantics, waived);
    for (SuiteFeature& later : std::span(suite.features).subspan(feature + 1)) {
        if (later.origin != Origin::Language) continue;
        for (SuiteCheck& check : later.checks)
            waive_tests(check,
                        [&](const Spelling& test) { return test.uses_any(waived.constructs); });
    }
}

}  // namespace

void waive(Suite& suite, const Semantics& semantics, const std::string& name) {
    if (std::ranges::count(semantics.rules(), name, &Rule::name) > 0)
        return waive_rule(suite, semantics, name);
    bool is_known = false;
    for (std::size_t index = 0; index < suite.features.size(); ++index) {
        SuiteFeature& feature = suite.features[index];
        for (SuiteCheck& check : feature.checks) {
            if (name != feature.name && name != CheckName{feature.name, check.name}.text())
                continue;
            waive_check(suite, semantics, index, check);
            is_known = true;
        }
    }
    if (is_known) return;
    throw UserError(fmt::format(
        "cannot waive '{}': it is neither a rule, as `pmc explain` lists them, nor a feature or a "
        "check, as `pmc grade --list` does",
        name));
}

void waive_in_whole_programs(Suite& suite, const Semantics& semantics,
                             const SuiteFeature& feature) {
    if (feature.origin != Origin::Language) return;
    for (const SuiteCheck& check : feature.checks)
        waive_whole_programs_using(suite, semantics, check);
}

}  // namespace pmc::harness::grade
