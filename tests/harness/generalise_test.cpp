// Tests the patterns, twins and look-alikes of failures, against injected faults and mock
// compilers.
#include "harness/generalise/generalise.hpp"

#include <gmock/gmock.h>

#include "harness/check/compare.hpp"
#include "harness/check/examine.hpp"
#include "harness/findings/confirm_lookalike.hpp"
#include "harness/findings/explain.hpp"
#include "harness/findings/same_bug.hpp"
#include "support/text/text.hpp"
#include "support/text/tokens.hpp"
#include "tests/harness/mock_compiler.hpp"

namespace pmc::harness {
namespace {

using namespace tests;
using ::testing::ElementsAre;
using ::testing::HasSubstr;

/// A bug that hits every program with all these features.
MockCompiler::Bug on_features(Features trigger, Ending ending = Crashed{11}) {
    return [trigger = std::move(trigger), ending = std::move(ending)](const Trial& trial) {
        return contains_all(trial.program->features(), trigger) ? std::optional(ending)
                                                                : std::nullopt;
    };
}

MockCompiler::Bug either(MockCompiler::Bug one, MockCompiler::Bug other) {
    return [one = std::move(one), other = std::move(other)](const Trial& trial) {
        return one(trial) ? one(trial) : other(trial);
    };
}

struct Generalised {
    Failure failure;
    Generalisation general;
    Finding finding;
};

Generalised generalised(const std::string& program, const Backend& backend) {
    const Trial trial = trial_of(program);
    const Attempt made = attempt(Trial{trial.program->without_source(), trial.expected}, backend);
    Generalised result{
        {{trial.program->without_source(), trial.expected}, made.observed, made.mismatch.value()}};
    const Failure& failure = result.failure;
    result.general = generalise(dialect(), backend, as_shrunk(failure, backend), {});
    result.finding =
        finding_of(failure, case_of(dialect(), backend, failure, failure.mismatch.kind));
    add_pattern(result.finding, dialect(), failure, result.general);
    return result;
}

TEST(Patterns, NameAClassOfValuesAndTheRuleOfTheOperator) {
    const auto backend = faulty("shift-right-unsigned");
    const auto [failure, general, finding] =
        generalised(R"(int main() { printf("%ld", -2 >> 1); return 0; })", *backend);
    EXPECT_EQ(general.pattern, "<negative expression> >> 1");
    EXPECT_THAT(general.rules, ElementsAre("SHR"));
    const Trial& twin = general.twin.value().trial;
    EXPECT_THAT(twin.program->text(), HasSubstr("2 >> 1"));
    EXPECT_EQ(token_distance(twin.program->text(), failure.trial.program->text()), 1U);
    EXPECT_FALSE(attempt(twin, *backend).mismatch);
    EXPECT_FALSE(finding.twin.value().assembly.empty());
    EXPECT_EQ(find_lookalike(dialect(), *backend, failure, general, {}).value().name,
              "shift-right-unsigned");
}

TEST(Patterns, FindTheThresholdOfALiteral) {
    const MockCompiler compiler(on_features({"wide-literal"}, BuildFailed{"error: too large"}));
    const Generalisation general =
        generalised("int main() { int a; a = 2147483648; return 0; }", compiler).general;
    EXPECT_EQ(general.pattern, "<literal of 2^31 or more>");
    EXPECT_THAT(general.triggers.any_of, ElementsAre(Features{"wide-literal"}));
    EXPECT_THAT(general.twin.value().trial.program->text(), HasSubstr("a = 2147483647;"));
}

TEST(Patterns, SayWhenAValueMustBeUsed) {
    const MockCompiler compiler(on_features({"assignment-value"}));
    const Generalised first = generalised("int main() { int a; return a = 1; }", compiler);
    EXPECT_EQ(first.general.pattern, "(<variable> = <expression>) used as a value");
    EXPECT_TRUE(
        same_bug(first.finding,
                 generalised("int main() { int a; return 1 && (a = 0); }", compiler).finding));
}

TEST(Patterns, AreNotSpoiledByAnotherBugInAReplacement) {
    const MockCompiler compiler(either(on_features({"%"}), on_features({"call"})));
    const Generalisation general = generalised("int main() { return 7 % 2; }", compiler).general;
    EXPECT_EQ(general.pattern, "<expression> % <expression>");
    EXPECT_THAT(general.triggers.any_of, ElementsAre(Features{"%"}));
}

TEST(Patterns, AreMissingIfThereWasNoTime) {
    const MockCompiler compiler(on_features({"%"}));
    const Failure failure =
        examine(trial_of("int main() { return 7 % 2; }"), compiler).witness.value();
    const Generalisation general =
        generalise(dialect(), compiler, as_shrunk(failure, compiler), {.deadline = Clock::now()});
    EXPECT_FALSE(general.complete);
    EXPECT_EQ(general.pattern, "");
}

TEST(SameBug, HoldsForOperatorsThatAreRefusedAlike) {
    const MockCompiler compiler(
        on_features({"division"}, BuildFailed{"error: size not specified"}));
    const Generalised division = generalised("int main() { return 0 / 1; }", compiler);
    EXPECT_THAT(division.general.pattern, HasSubstr("(also with %)"));
    EXPECT_TRUE(
        same_bug(division.finding, generalised("int main() { return 0 % 1; }", compiler).finding));
}

TEST(SameBug, DoesNotHoldForTwoOperatorsThatMerelyBothFail) {
    const MockCompiler compiler(either(on_features({"^"}, Finished{.status = 201}),
                                       on_features({"|"}, Finished{.status = 202})));
    const Generalised first = generalised("int main() { return 5 ^ 3; }", compiler);
    EXPECT_EQ(first.general.pattern, "<expression> ^ <expression>");
    EXPECT_FALSE(
        same_bug(first.finding, generalised("int main() { return 5 | 3; }", compiler).finding));
}

/// A bug that takes one piece of text for another.
MockCompiler::Bug misreading(std::string text, std::string as) {
    return [text = std::move(text), as = std::move(as)](const Trial& trial) {
        const std::string program = trial.program->text();
        if (program.find(text) == std::string::npos) return std::optional<Ending>();
        const Evaluation wrong = trial_of(replace_all(program, text, as)).expected;
        return std::optional(wrong.is_defined() ? wrong.observation().ending : Crashed{8});
    };
}

TEST(SameBug, DoesNotHoldForOperatorsWhoseWrongResultsAgreeByChance) {
    const MockCompiler compiler(either(misreading("^=", "|="), misreading("%=", "/=")));
    const auto finding = [&](const char* program) {
        return generalised(program, compiler).finding;
    };
    EXPECT_FALSE(same_bug(finding("int main() { int a = 1; return a %= 1; }"),
                          finding("int main() { int a = 1; return a ^= 1; }")));
}

TEST(Patterns, NameAParameterThatFailsByItself) {
    const MockCompiler compiler(on_features({"parameter"}, BuildFailed{"error: not found"}));
    EXPECT_THAT(generalised("int main(int a) { return a; }", compiler).general.pattern,
                HasSubstr("<parameter>"));
}

TEST(SameBug, AKnownCaseDoesNotTakeInABroaderBug) {
    const MockCompiler narrow(on_features({"^", "wide-literal"}));
    const MockCompiler broad(on_features({"^"}));
    Finding known = generalised("int main() { return (2147483648 ^ 1) > 0; }", narrow).finding;
    known.novelty = Finding::Novelty::Known;
    EXPECT_FALSE(same_bug(known, generalised("int main() { return 5 ^ 3; }", broad).finding));
}

/// It has the fault only in programs with some text, and is right otherwise.
class PartlyFaulty final : public MockCompiler {
  public:
    PartlyFaulty(const std::string& fault, std::string text)
        : MockCompiler(nullptr), fault_(faulty(fault)), text_(std::move(text)) {}

    [[nodiscard]] Observation run(const Trial& trial, Timeout /*timeout*/) const override {
        if (trial.program->text().find(text_) == std::string::npos)
            return trial.expected.observation();
        return observe_variants(*fault_, {&trial}).front();
    }

  private:
    std::unique_ptr<Backend> fault_;
    std::string text_;
};

TEST(Lookalikes, NeedTheCompilerToFailTheFaultsOwnWitnesses) {
    const PartlyFaulty compiler("shift-right-unsigned", "unusual");
    const auto [failure, general, finding] =
        generalised(R"(int main() { int unusual; printf("%ld", -2 >> 1); return 0; })", compiler);
    Generalisation without_variants = general;
    without_variants.variants.clear();
    EXPECT_FALSE(find_lookalike(dialect(), compiler, failure, without_variants, {}));
}

TEST(Observed, SaysThatOutputIsMissing) {
    const Observation silent{.ending = Finished{}};
    EXPECT_EQ(describe(silent, trial_of("int main() { putchar(65); return 0; }").expected),
              "exit 0, no output");
    EXPECT_EQ(describe(silent, trial_of("int main() { return 1; }").expected), "exit 0");
}

}  // namespace
}  // namespace pmc::harness
