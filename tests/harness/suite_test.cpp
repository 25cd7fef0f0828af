// The graded suite of ±C, and the spellings of its tests.

#include "languages/pmc/suite/suite.hpp"

#include <gmock/gmock.h>

#include <regex>

#include "harness/check/compare.hpp"
#include "languages/pmc/program.hpp"
#include "support/text/text.hpp"
#include "syntax/clashing_names.hpp"
#include "tests/harness/mock_compiler.hpp"

namespace pmc::harness::grade {
namespace {

using ::testing::ElementsAre;
using ::testing::IsEmpty;
using namespace tests;

void for_each_test(const Suite& suite, const auto& visit) {
    for (const SuiteFeature& feature : suite.features) {
        for (const SuiteCheck& check : feature.checks) {
            for (const SuiteTest& test : check.tests) visit(feature, check, test);
        }
    }
}

TEST(GradedSuite, UsesEveryPatternAndNoPlainTestNeedsALaterFeature) {
    languages::plus_minus_c::suite::Composed composed;
    on_deep_stack(
        [&] { composed = languages::plus_minus_c::suite::compose(syntax::Dialect::Pmc, 5); });
    EXPECT_THAT(composed.unusable_patterns, IsEmpty());
    // Tests before the graded feature "order" have operands with effects too, but their order
    // cannot be observed.
    Features checked{"order"};
    Features used;
    for (const GradedFeature& feature : composed.suite.features) {
        for (const Check& check : feature.checks)
            checked.insert(check.constructs.begin(), check.constructs.end());
        for (const Check& check : feature.checks) {
            EXPECT_FALSE(check.tests.empty()) << check.name;
            for (const std::string& rule : check.rules)
                EXPECT_EQ(std::ranges::count(dialect().semantics->rules(), rule, &Rule::name), 1)
                    << rule;
            for (const GradedTest& test : check.tests) {
                const Features uses = composed.suite.speller->constructs_of(*test.program);
                used.insert(uses.begin(), uses.end());
                if (test.demand != GradedTest::Demand::Plain) continue;
                EXPECT_TRUE(contains_all(checked, uses)) << test.program->text();
            }
        }
    }
    EXPECT_EQ(checked, used);
}

TEST(GradedSuite, HoldsNoProgramThatAnOutsideCompilerIsExcusedFrom) {
    for_each_test(
        suite_of("pmc", {.seed = 11, .only = {"programs"}}),
        [](const SuiteFeature&, const SuiteCheck&, const SuiteTest& test) {
            const auto& tree = languages::plus_minus_c::tree_of(*test.first().trial.program);
            EXPECT_EQ(syntax::first_clashing_name(tree, syntax::Dialect::Pmc), std::nullopt);
        });
}

TEST(Spellings, KeepWhatIsUnderTestAndShowTheSameValues) {
    const Suite suite = suite_of("pmc", {.seed = 3});
    std::vector<const Trial*> respelled;
    std::size_t tests = 0;
    on_deep_stack([&] {
        for_each_test(suite, [&](const SuiteFeature& feature, const SuiteCheck& check,
                                 const SuiteTest& test) {
            if (feature.origin != SuiteFeature::Origin::Language || ++tests % 13 != 0) return;
            const Spelling& first = test.first();
            for (const std::size_t number : test.spelling_numbers()) {
                const Spelling* const other = test.spellings->at(number);
                if (other == nullptr || number == 0) continue;
                if (test.batching == Check::Batching::Batched) respelled.push_back(&other->trial);
                for (const std::string& construct : check.constructs) {
                    EXPECT_TRUE(other->uses.contains(construct) || !first.uses.contains(construct))
                        << construct << " is lost in\n"
                        << other->trial.program->text();
                }
                // The last two styles show their values in other ways.
                if (number + 2 >= test.spellings->count() || feature.name == "order") continue;
                EXPECT_EQ(other->trial.expected.observation().output,
                          first.trial.expected.observation().output)
                    << other->trial.program->text();
            }
        });
        const auto observed = dialect().backends->native()->batch_runner().observe(
            respelled, ObservationLevel::Result);
        for (std::size_t index = 0; index < respelled.size(); ++index) {
            EXPECT_FALSE(compare(respelled[index]->expected, observed[index]))
                << respelled[index]->program->text();
        }
    });
    EXPECT_GT(respelled.size(), 4 * (tests / 13));
}

// Each program's code is copied over that of the one before. Long code is copied in a way that some
// processors do not notice by themselves.
TEST(Spellings, RunOneAfterAnotherInMemoryWithoutStaleCode) {
    const Suite suite = suite_of("pmc", {.seed = 3, .only = {"comparisons"}});
    std::vector<const Trial*> trials;
    on_deep_stack([&] {
        for_each_test(suite, [&](const SuiteFeature&, const SuiteCheck&, const SuiteTest& test) {
            for (const std::size_t number : test.spelling_numbers()) {
                const Spelling* const spelling = test.spellings->at(number);
                if (spelling != nullptr && number > 0) trials.push_back(&spelling->trial);
            }
        });
        const auto native = dialect().backends->native();
        for (int round = 0; round < 10; ++round) {
            const auto observed = native->batch_runner().observe(trials, ObservationLevel::Result);
            for (std::size_t index = 0; index < trials.size(); ++index)
                ASSERT_FALSE(compare(trials[index]->expected, observed[index])) << index;
        }
    });
    EXPECT_GT(trials.size(), 100U);
}

TEST(GradedSuite, ChargesABreakThatIsWrongOnlyInAForLoop) {
    const MockCompiler compiler([](const Trial& trial) {
        const bool is_hit = trial.program->features().contains("for:break");
        return is_hit ? std::optional<Ending>(Crashed{11}) : std::nullopt;
    });
    const Grade grade = marked(suite_of("pmc", {.only = {"jumps"}}), compiler);
    const CheckResult& check = grade.features.at(0).checks.at(0);
    EXPECT_EQ(check.name, "break");
    EXPECT_FALSE(check.earns());
}

TEST(Spellings, LetNoFaultOfTheTestedConstructThrough) {
    const auto speller = suite_of("cmm", {.only = {"exit"}}).speller;
    const Spellings spellings(
        trial_of(R"(int main() { int x; x = 3000000000; printf("%ld\n", x * 3); return 0; })"),
        {"*"}, speller);
    ASSERT_GT(spellings.count(), 1U);
    for (std::size_t number = 0; number < spellings.count(); ++number) {
        const Trial* const trial = &spellings.at(number)->trial;
        EXPECT_TRUE(compare(trial->expected, faulty("multiply-32")
                                                 ->batch_runner()
                                                 .observe({&trial, 1}, ObservationLevel::Result)
                                                 .front()))
            << trial->program->text();
    }
}

TEST(Spellings, AChecksumMissesNoExtraValue) {
    const auto speller = suite_of("cmm", {.only = {"exit"}}).speller;
    const auto ending_after = [&](const std::string& shown) {
        const Spellings spellings(trial_of("int main() { " + shown + " return 0; }"), {}, speller);
        const std::string text = spellings.at(spellings.count() - 1)->trial.program->text();
        return text.substr(text.rfind("status_for("));
    };
    const std::string seven = R"(printf("%ld\n", 7);)";
    for (int extra = -20; extra <= 130; ++extra)
        EXPECT_NE(ending_after(replace_all(seven, "7", std::to_string(extra)) + seven),
                  ending_after(seven));
}

TEST(GradedSuite, ChargesABugInTheScaffoldingToItsOwnFeature) {
    const Suite suite = suite_of("cmm");
    const auto refusing = [&](const char* construct) {
        return marked(suite, MockCompiler([&](const Trial& trial) {
                          const bool uses =
                              suite.speller->constructs_of(*trial.program).contains(construct);
                          return uses ? std::optional<Ending>(BuildFailed{"no"}) : std::nullopt;
                      }));
    };
    const Grade narrow = refusing("wide");
    EXPECT_THAT(features_that_lose(narrow), ElementsAre("literals", "programs"));
    EXPECT_EQ(narrow.features.back().count_of(CheckStatus::Blocked), 1U);
    // These two constructs are also tested on array elements, so they cost marks in "arrays" too.
    EXPECT_THAT(features_that_lose(refusing("assignment as value")),
                ElementsAre("variables", "arrays", "programs"));
    EXPECT_THAT(features_that_lose(refusing("increment")),
                ElementsAre("increments", "arrays", "order", "programs"));

    // This compiler refuses a wide literal only where it is assigned.
    const std::regex stored("= -?[0-9]{10}");
    const MockCompiler storing([&](const Trial& trial) {
        const bool stores = std::regex_search(trial.program->text(), stored);
        return stores ? std::optional<Ending>(BuildFailed{"no"}) : std::nullopt;
    });
    EXPECT_EQ(marked(suite, storing).score(), narrow.score());
}

TEST(GradedSuite, ChargesAFaultToItsOwnFeature) {
    const Suite suite = suite_of("pmc", {.seed = 7});
    for (const auto& [fault, feature] : {std::pair("condition-32", "conditions"),
                                         std::pair("finally-after-handler-throws", "finally")}) {
        const Grade grade = marked(suite, *faulty(fault));
        EXPECT_THAT(features_that_lose(grade), ElementsAre(feature, "programs")) << fault;
        EXPECT_EQ(grade.features.back().status(), CheckStatus::Blocked) << fault;
    }
    EXPECT_EQ(marked(suite, *dialect().backends->native()).score(), 100);
}

TEST(Waivers, CostNothingInAnyFeature) {
    for (const auto& [fault, settings] :
         {std::pair("logic-gives-one", Settings{.waived = {"logic/value"}}),
          std::pair("args-left-to-right", Settings{.waived = {"order"}}),
          std::pair("args-left-to-right", Settings{.weights = {{"order", 0}}})}) {
        const Suite suite = suite_of("cmm", settings);
        const auto backend = dialect("cmm").backends->make(std::string("native+") + fault, {});
        EXPECT_EQ(marked(suite, *backend).score(), 100) << fault;
    }
}

}  // namespace
}  // namespace pmc::harness::grade
