// What the harness needs of each language that is built on the kit.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "core/graded_suite.hpp"
#include "tests/languages/languages.hpp"

namespace pmc::tests {
namespace {

struct Dialect {
    const char* family;
    const char* name;
    /// Of its first programs. It changes with the generator, and never with the C++ compiler.
    std::uint64_t hash;
};
void PrintTo(const Dialect& dialect, std::ostream* stream) { *stream << dialect.name; }

class EveryLanguage : public testing::TestWithParam<Dialect> {
  protected:
    const Language& language =
        languages::dialect_named(languages::family_named(GetParam().family), GetParam().name);

    [[nodiscard]] std::vector<Trial> generated(std::uint64_t count) const {
        std::vector<Trial> trials;
        trials.reserve(count);
        for (std::uint64_t number = 0; number < count; ++number)
            trials.push_back(trial_of(language.generate({.seed = 1, .number = number})));
        return trials;
    }
    [[nodiscard]] std::vector<Trial> graded() const {
        std::vector<Trial> trials;
        for (const GradedFeature& feature : language.graded_suite(1).features) {
            for (const Check& check : feature.checks) {
                for (const GradedTest& test : check.tests) trials.push_back(trial_of(test.program));
            }
        }
        return trials;
    }
};

TEST_P(EveryLanguage, GeneratedProgramsAgreeWithNativeCodeAndClang) {
    const std::vector<Trial> trials = generated(60);
    for (const char* name : {"native", "clang"})
        EXPECT_THAT(mismatches(*language.backends->make(name, {}), trials), testing::IsEmpty())
            << name;
}

TEST_P(EveryLanguage, AProgramDependsOnlyOnItsSeedAndNumber) {
    std::string texts;
    for (std::uint64_t number = 0; number < 300; ++number)
        texts += language.generate({.seed = 1, .number = number})->text();
    EXPECT_EQ(stable_hash(texts), GetParam().hash) << fmt::format(
        "If you changed the generator on purpose, put {:#x} into the table at the end of this "
        "file.",
        stable_hash(texts));
}

TEST_P(EveryLanguage, TheGeneratorFiresEveryRule) {
    std::set<std::string_view> left;
    for (std::size_t rule = 0; rule < language.semantics->rules().size(); ++rule) {
        if (language.semantics->is_reachable(rule))
            left.insert(language.semantics->rules()[rule].name);
    }
    for (std::uint64_t number = 0; number < 2'000 && !left.empty(); ++number) {
        const auto fired =
            language.generate({.seed = 1, .number = number})->evaluate({}).coverage.rules;
        for (std::size_t rule = 0; rule < fired.size(); ++rule) {
            if (fired[rule] > 0) left.erase(language.semantics->rules()[rule].name);
        }
    }
    EXPECT_THAT(left, testing::IsEmpty());
}

TEST_P(EveryLanguage, TheGradedTestsPassNativeCodeAndCatchEachFault) {
    const std::vector<Trial> trials = graded();
    for (const Trial& trial : trials)
        EXPECT_TRUE(trial.expected.has_verdict()) << trial.program->text();
    EXPECT_THAT(mismatches(*language.backends->native(), trials), testing::IsEmpty());
    EXPECT_GE(language.backends->faults().size(), 5U);
    for (const FaultInfo& fault : language.backends->faults())
        EXPECT_FALSE(mismatches(*language.backends->with_fault(fault.name), trials).empty())
            << fault.name;
}

TEST_P(EveryLanguage, TheGradedTestsNameRulesThatTheyFire) {
    for (const GradedFeature& feature : language.graded_suite(1).features) {
        for (const Check& check : feature.checks) {
            std::set<std::string_view> left(check.rules.begin(), check.rules.end());
            for (const GradedTest& test : check.tests) {
                const auto fired = test.program->evaluate({}).coverage.rules;
                for (std::size_t rule = 0; rule < fired.size(); ++rule) {
                    if (fired[rule] > 0) left.erase(language.semantics->rules()[rule].name);
                }
            }
            EXPECT_THAT(left, testing::IsEmpty()) << check.name;
        }
    }
}

TEST_P(EveryLanguage, ATraceChangesNoResult) {
    for (const Trial& trial : generated(20)) {
        const Evaluation traced =
            trial.program->evaluate({.trace = TraceFilter{.most_judgements = 2'000}});
        EXPECT_EQ(result_of(traced), result_of(trial.expected));
        if (traced.is_defined()) {
            EXPECT_FALSE(traced.derivation->judgements.empty());
        }
    }
}

TEST_P(EveryLanguage, DamagedTextIsRejectedOrRun) {
    std::size_t rejected = 0;
    for (const Trial& trial : generated(10)) {
        const std::string text = trial.program->text();
        for (std::size_t cut = 0; cut < text.size(); cut += text.size() / 20 + 1) {
            for (const std::string& damaged :
                 {text.substr(0, cut), std::string(text).erase(cut, 3)}) {
                try {
                    EXPECT_FALSE(language.semantics->parse(damaged, "prog")
                                     ->evaluate({.fuel = 10'000})
                                     .behaviours.empty());
                } catch (const Rejection& rejection) {
                    EXPECT_NE(rejection.reason(), "");
                    ++rejected;
                }
            }
        }
    }
    EXPECT_GT(rejected, 100U);
}

INSTANTIATE_TEST_SUITE_P(Kit, EveryLanguage,
                         testing::Values(Dialect{"imp", "imp", 0x16bdf18b4dcfa3a4},
                                         Dialect{"while", "while", 0x1cbabbe514a75260},
                                         Dialect{"c0", "l1", 0x985607122070f90a},
                                         Dialect{"c0", "l3", 0xa0dc41ebca8f2ddc},
                                         Dialect{"clight", "sequential", 0x9bba6be2c1c1bee6}),
                         testing::PrintToStringParamName());

}  // namespace
}  // namespace pmc::tests
