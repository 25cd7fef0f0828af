// Builds the suite that a class is graded on. Start reading at `make_suite`, at the end of the
// file. It takes these steps:
//
// 1. The language supplies its graded features (core/graded_suite.hpp). The oracle evaluates each
//    test, and tests without a verdict are dropped.
// 2. The graded feature "programs" is added. It has the tests that combine two graded features,
//    random programs, and the check "as-written", which repeats every test in its first spelling.
// 3. The teacher's own tests are added (course_tests.cpp).
// 4. Weights and waivers are applied (waivers.cpp), and graded features that were not asked for are
//    removed.
// 5. The result is hashed, so that stored grades are reused only for the same suite.

#include "harness/grade/suite.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <set>

#include "harness/grade/course_tests.hpp"
#include "harness/grade/waivers.hpp"
#include "support/error.hpp"
#include "support/text/text.hpp"

namespace pmc::harness::grade {
namespace {

using Origin = SuiteFeature::Origin;
using SpellerPtr = std::shared_ptr<const Speller>;

constexpr const char* whole_programs = "programs";
/// Nearly every bug also loses marks in "programs", so it weighs about as much as one check.
constexpr double whole_programs_weight = 0.25;
/// Increase this when the spellings or the marking change, to invalidate stored grades.
constexpr int marking_version = 2;

void sort_simplest_first(std::vector<SuiteTest>& tests) {
    std::ranges::stable_sort(tests, {}, [](const SuiteTest& test) {
        return std::pair(test.demand, test.first().trial.program->lines());
    });
}

/// Evaluates each test with the oracle. Drops the tests without a verdict, and any check that is
/// left empty.
std::vector<SuiteCheck> with_verdicts(std::vector<Check> checks, const SpellerPtr& speller) {
    std::vector<SuiteCheck> made;
    for (Check& check : checks) {
        std::vector<SuiteTest> tests;
        for (GradedTest& test : check.tests) {
            auto trial = gradable_trial(std::move(test.program), test.invocation);
            if (!trial) continue;
            tests.push_back(
                {std::make_shared<Spellings>(std::move(*trial), std::move(test.kept), speller),
                 test.demand, check.batching});
        }
        if (tests.empty()) continue;
        sort_simplest_first(tests);
        made.push_back({std::move(check.name), std::move(check.description), std::move(check.rules),
                        std::move(check.constructs), std::move(tests)});
    }
    return made;
}

/// Returns three checks of random programs, grouped by length. Where the language allows, each
/// program includes code that prints its final memory. Every compiler thus gets the same text,
/// whatever observing code it supports.
std::vector<Check> random_checks(const Language& language, const GradedSuite& written,
                                 std::uint64_t seed) {
    // A course compiler takes three to ten seconds for this many lines.
    constexpr std::size_t most_lines = 10'000;
    constexpr std::uint64_t most_programs = 300;
    const auto native = language.backends->native();
    std::vector<ProgramPtr> programs;
    std::size_t lines = 0;
    for (std::uint64_t number = 0; number < most_programs && lines < most_lines; ++number) {
        const auto trial = gradable_trial(language.generate({seed, number, written.optional}), {});
        if (!trial) continue;
        const Trial* const alone = &*trial;
        const auto instrumented = gradable_trial(
            native->batch_runner().instrumented({&alone, 1}, ObservationLevel::Memory), {});
        programs.push_back(instrumented.value_or(*trial).program);
        lines += programs.back()->lines();
    }
    std::ranges::stable_sort(programs, {}, &Program::lines);
    std::vector<Check> checks{{"short", "the shortest third of the random programs"},
                              {"medium", "the middle third of the random programs"},
                              {"long", "the longest third of the random programs"}};
    for (std::size_t index = 0; index < programs.size(); ++index) {
        checks[index * checks.size() / programs.size()].tests.push_back(
            {programs[index], GradedTest::Demand::Demanding});
    }
    return checks;
}

std::vector<SuiteCheck> whole_program_checks(const Language& language, GradedSuite& written,
                                             std::uint64_t seed) {
    std::vector<Check> checks = std::move(written.combinations);
    std::ranges::move(random_checks(language, written, seed), std::back_inserter(checks));
    for (Check& check : checks) {
        for (GradedTest& test : check.tests)
            test.kept = written.speller->kept_in_whole(*test.program);
    }
    return with_verdicts(std::move(checks), written.speller);
}

/// Returns the "as-written" check, which has every test in its first spelling only. Without it, a
/// bug that some other spelling always avoids would cost nothing.
SuiteCheck first_spellings_of(const Suite& suite) {
    SuiteCheck strict{std::string(first_spelling_check), "every test, in its first spelling"};
    for (const SuiteFeature& feature : suite.features) {
        for (const SuiteCheck& check : feature.checks)
            strict.tests.insert(strict.tests.end(), check.tests.begin(), check.tests.end());
    }
    for (SuiteTest& test : strict.tests) test.only_spelling = 0;
    return strict;
}

/// Waives each test of the "as-written" check whose original is waived, or is in one of the
/// language's graded features that has weight 0.
void waive_copies(Suite& suite) {
    std::set<const Spellings*> waived;
    for (SuiteFeature& feature : suite.features) {
        for (SuiteCheck& check : feature.checks) {
            for (SuiteTest& test : check.tests) {
                if (test.only_spelling && waived.contains(test.spellings.get())) test.waived = true;
                const bool is_unmarked = feature.weight == 0 && feature.origin == Origin::Language;
                if (test.waived || is_unmarked) waived.insert(test.spellings.get());
            }
        }
    }
}

SuiteFeature& feature_named(Suite& suite, const std::string& name) {
    std::vector<std::string> names;
    for (SuiteFeature& feature : suite.features) {
        if (feature.name == name) return feature;
        names.push_back(feature.name);
    }
    throw UserError(
        fmt::format("there is no feature '{}' in this dialect: use {}", name, join(names, ", ")));
}

std::string fingerprint_of(const Suite& suite, const Language& language, const Settings& settings) {
    std::string all =
        fmt::format("{} {} {} {} {} {}\n", marking_version, language.dialect,
                    quote(settings.build.value_or("")), quote(settings.compiler.value_or("")),
                    settings.build_time.count(), settings.compile_time.count());
    for (const SuiteFeature& feature : suite.features) {
        for (const SuiteCheck& check : feature.checks) {
            all += CheckName{feature.name, check.name}.text();
            for (const SuiteTest& test : check.tests) {
                all += test.waived ? '-' : '+';
                all += corpus::format_case(corpus::case_of(language, test.first().trial));
            }
        }
    }
    return fmt::format("{:016x}", stable_hash(all));
}

}  // namespace

std::vector<std::size_t> SuiteTest::spelling_numbers() const {
    if (only_spelling) return {*only_spelling};
    std::vector<std::size_t> numbers(spellings->count());
    std::iota(numbers.begin(), numbers.end(), 0);
    return numbers;
}

bool SuiteCheck::is_waived() const { return std::ranges::all_of(tests, &SuiteTest::waived); }

std::size_t Suite::test_count() const {
    std::set<const Spellings*> distinct;
    for (const SuiteFeature& feature : features) {
        for (const SuiteCheck& check : feature.checks) {
            for (const SuiteTest& test : check.tests) distinct.insert(test.spellings.get());
        }
    }
    return distinct.size();
}

bool Suite::has_waivers() const {
    return std::ranges::any_of(features, [](const SuiteFeature& feature) {
        return std::ranges::any_of(feature.checks, [](const SuiteCheck& check) {
            return std::ranges::any_of(check.tests, &SuiteTest::waived);
        });
    });
}

std::vector<FeatureResult> Suite::blank_results() const {
    std::vector<FeatureResult> results;
    for (const SuiteFeature& feature : features) {
        results.push_back({feature.name, feature.description, feature.weight});
        for (const SuiteCheck& check : feature.checks) {
            results.back().checks.push_back(
                {check.name, check.description,
                 check.is_waived() ? CheckStatus::Waived : CheckStatus::Failed});
        }
    }
    return results;
}

Suite make_suite(const Language& language, const Settings& settings) {
    const auto is_wanted = [&](const std::string& name) {
        return settings.only.empty() || std::ranges::count(settings.only, name) > 0;
    };
    GradedSuite written = language.graded_suite(settings.seed);
    Suite suite{.speller = written.speller};
    for (GradedFeature& feature : written.features) {
        SuiteFeature made{std::move(feature.name), std::move(feature.description)};
        made.checks = with_verdicts(std::move(feature.checks), written.speller);
        if (!made.checks.empty()) suite.features.push_back(std::move(made));
    }
    suite.features.push_back({whole_programs, "the features together, and whole random programs",
                              Origin::Generator, whole_programs_weight});
    if (is_wanted(whole_programs)) {
        std::vector<SuiteCheck>& checks = suite.features.back().checks;
        checks = whole_program_checks(language, written, settings.seed);
        if (written.speller->style_count() > 0) checks.push_back(first_spellings_of(suite));
    }
    for (const auto& [name, folder] : settings.own_tests) {
        if (name.empty() || std::ranges::count(suite.features, name, &SuiteFeature::name) > 0)
            throw UserError(fmt::format("your own tests need another name than '{}'", name));
        suite.features.push_back(course_feature(language, name, folder, suite.warnings));
    }

    for (const auto& [name, weight] : settings.weights) {
        SuiteFeature& feature = feature_named(suite, name);
        feature.weight = weight;
        if (weight == 0) waive_in_whole_programs(suite, *language.semantics, feature);
    }
    for (const std::string& name : settings.waived) {
        const bool is_left_out =
            !is_wanted(whole_programs) && name.substr(0, name.find('/')) == whole_programs;
        if (!is_left_out) waive(suite, *language.semantics, name);
    }
    waive_copies(suite);
    for (const std::string& name : settings.only) feature_named(suite, name);
    std::erase_if(suite.features,
                  [&](const SuiteFeature& feature) { return !is_wanted(feature.name); });
    if (std::ranges::all_of(suite.features, [](const SuiteFeature& feature) {
            return feature.weight == 0 ||
                   std::ranges::all_of(feature.checks, &SuiteCheck::is_waived);
        })) {
        throw UserError("nothing is left to mark: every feature is waived or weighs 0");
    }
    suite.fingerprint = fingerprint_of(suite, language, settings);
    return suite;
}

}  // namespace pmc::harness::grade
