#include <gmock/gmock.h>

#include <array>

#include "core/random.hpp"
#include "support/text/text.hpp"
#include "tests/harness/mock_compiler.hpp"

namespace pmc::harness::grade {
namespace {

using namespace tests;

/// A suite of three graded features, whose tests use `*`, `%` and `+`. Each test has one spelling.
Suite small_suite() {
    const auto test = [](const std::string& result, GradedTest::Demand demand) {
        return SuiteTest{
            std::make_shared<Spellings>(trial_of("int main() { return " + result + "; }"),
                                        Features(), std::make_shared<Speller>()),
            demand};
    };
    using enum GradedTest::Demand;
    const auto feature = [](const char* name, std::vector<SuiteCheck> checks) {
        return SuiteFeature{.name = name, .checks = std::move(checks)};
    };
    return {{feature("product", {{.name = "times",
                                  .constructs = {"*"},
                                  .tests = {test("2 * 3", Plain), test("2 * 77", Demanding)}}}),
             feature("mixed",
                     {{.name = "plain", .tests = {test("1 % 9", Plain), test("77 * 2 % 9", Plain)}},
                      {.name = "hard", .tests = {test("55 * 3 % 9", Demanding)}}}),
             feature("apart", {{.name = "sum", .tests = {test("1 + 2", Plain)}}})}};
}

/// Applies the definition of a passing check directly, without marking's short cuts.
bool passes_by_definition(const SuiteCheck& check, const MockCompiler::Bug& bug) {
    return std::ranges::all_of(check.tests, [&](const SuiteTest& test) {
        return std::ranges::any_of(test.spelling_numbers(), [&](std::size_t number) {
            const Spelling* const spelling = test.spellings->at(number);
            return spelling != nullptr && !bug(spelling->trial);
        });
    });
}

TEST(Marking, AScoreNeverRisesWhenMoreProgramsFail) {
    const Suite suite =
        suite_of("cmm", {.only = {"exit", "variables", "loops", "increments", "arrays", "order"}});
    const auto weak_spots = std::to_array<const char*>(
        {" * ", " - ", " + ", "printf", "putchar", "while", "for (", "++", " < ", " == ", "large1",
         "65536", "int g", "exit(", "malloc", "mark(", ", x", "atol", "4294967295"});
    std::size_t falls = 0;
    for (std::uint64_t seed = 0; seed < 6; ++seed) {
        Random random(seed);
        std::vector<MockCompiler::Bug> bugs;
        const MockCompiler::Bug all = [&](const Trial& trial) -> std::optional<Ending> {
            for (const MockCompiler::Bug& bug : bugs) {
                if (auto ending = bug(trial)) return ending;
            }
            return std::nullopt;
        };
        Grade before = marked(suite, MockCompiler(all));
        ASSERT_EQ(before.score(), 100);
        for (int added = 0; added < 5; ++added) {
            const Ending ending = random.percent(50) ? Ending(BuildFailed{"no"}) : Crashed{11};
            // The new bug hits either one construct, or a random set of unrelated programs.
            const MockCompiler::Bug scattered = [ending, salt = random.next()](const Trial& trial) {
                const bool fails = Random(salt, stable_hash(trial.program->text())).percent(30);
                return fails ? std::optional(ending) : std::nullopt;
            };
            bugs.push_back(random.percent(65) ? on_text(random.pick(weak_spots), ending)
                                              : scattered);
            const Grade after = marked(suite, MockCompiler(all));
            EXPECT_LE(after.score(), before.score()) << "seed " << seed;
            falls += after.score() < before.score() ? 1U : 0U;
            for (std::size_t index = 0; index < suite.features.size(); ++index) {
                const FeatureResult& feature = after.features[index];
                EXPECT_LE(after.share(feature), before.share(before.features[index]));
                for (std::size_t check = 0; check < feature.checks.size(); ++check) {
                    on_deep_stack([&] {
                        EXPECT_EQ(feature.checks[check].earns(),
                                  passes_by_definition(suite.features[index].checks[check], all))
                            << feature.name << "/" << feature.checks[check].name;
                    });
                }
            }
            before = after;
        }
    }
    EXPECT_GE(falls, 10U);
}

TEST(Marking, BlocksOnlyWhatAnotherFailureCanExplainAndGivesItNothing) {
    const Suite suite = small_suite();
    for (const Ending& ending : {Ending(Crashed{11}), Ending(BuildFailed{"no"})}) {
        const Grade grade = marked(suite, MockCompiler(on_text("*", ending)));
        EXPECT_EQ(grade.features[0].status(), CheckStatus::Failed);
        EXPECT_EQ(grade.features[1].count_of(CheckStatus::Blocked), 2U);
        EXPECT_EQ(grade.features[1].checks[0].blocker, (CheckName{"product", "times"}));
        EXPECT_EQ(grade.features[2].status(), CheckStatus::Passed);
        EXPECT_EQ(grade.score(), 33.3);
    }
    // A demanding test's failure does not explain a plain one's.
    const Grade grade = marked(suite, MockCompiler(on_text("77")));
    EXPECT_EQ(grade.features[1].checks[0].status, CheckStatus::Failed);
}

TEST(Marking, GivesNothingForWhatTheCompilerIsExcusedFrom) {
    struct Lacking : MockCompiler {
        using MockCompiler::MockCompiler;
        [[nodiscard]] std::optional<std::string> excuse(const Trial& trial) const override {
            return on_text("+")(trial) ? std::optional("it has no sums") : std::nullopt;
        }
    };
    const Grade grade = marked(small_suite(), Lacking(on_text("no such text")));
    EXPECT_EQ(grade.features[2].status(), CheckStatus::Blocked);
    EXPECT_EQ(grade.features[2].checks[0].obstacle, "it has no sums");
    EXPECT_EQ(grade.score(), 66.6);
}

TEST(Marking, ChargesNothingForLoad) {
    struct Overloaded : MockCompiler {
        using MockCompiler::MockCompiler;
        [[nodiscard]] Observation run(const Trial& trial, Timeout timeout) const override {
            return timeout == Timeout::Short ? Observation{.ending = TimedOut{}}
                                             : MockCompiler::run(trial, timeout);
        }
    };
    const Grade grade = marked(small_suite(), Overloaded(on_text("no such text")));
    EXPECT_EQ(grade.score(), 100);
    EXPECT_EQ(grade.unrepeated, 0U);
}

TEST(Marking, DoesNotCountATestOnWhichTheRefereeDisagrees) {
    Suite suite = small_suite();
    Trial wrong = trial_of("int main() { return 3; }");
    wrong.expected.behaviours[0].output = "the oracle errs";
    suite.features[2].checks[0].tests[0].spellings =
        std::make_shared<Spellings>(wrong, Features(), suite.speller);
    EXPECT_EQ(marked(suite, *dialect().backends->make("gcc", {}), dialect()).score(), 100);
}

TEST(Marking, ReportsAResultThatDoesNotRepeat) {
    // The first try is in a batch, and the second alone.
    for (const auto& [wrong_tries, score] : {std::pair(1, 100.0), std::pair(2, 83.3)}) {
        int left = wrong_tries;
        const Grade grade = marked(small_suite(), MockCompiler([&](const Trial& trial) {
                                       const auto ending = on_text("55")(trial);
                                       return ending && left-- > 0 ? ending : std::nullopt;
                                   }));
        EXPECT_EQ(grade.unrepeated, 1U);
        EXPECT_EQ(grade.score(), score);
    }
    EXPECT_EQ(marked(small_suite(), MockCompiler(on_text("55"))).unrepeated, 0U);
}

}  // namespace
}  // namespace pmc::harness::grade
