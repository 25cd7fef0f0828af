#include <gmock/gmock.h>

#include "core/run_limits.hpp"
#include "corpus/store.hpp"
#include "harness/check/examine.hpp"
#include "harness/reduce/shrink.hpp"
#include "tests/harness/mock_compiler.hpp"

namespace pmc::tests {
namespace {

using ::testing::Contains;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

TEST(Findings, ACorrectCompilerHasNone) {
    const ScratchFolder corpus;
    const auto report = campaign_on(*dialect().backends->native(),
                                    {.seed = 1, .count = 300, .corpus = corpus.path()});
    EXPECT_EQ(report.tally.programs, 300U);
    EXPECT_THAT(report.findings, IsEmpty());
    EXPECT_THAT(corpus::files_in(corpus.path()), IsEmpty());
}

TEST(Findings, OneBugGivesOneExplainedCase) {
    const ScratchFolder corpus;
    const auto report =
        campaign_on(*faulty("multiply-32"), {.seed = 1, .count = 300, .corpus = corpus.path()});
    ASSERT_EQ(report.findings.size(), 1U);
    const harness::Finding& finding = report.findings.front();
    EXPECT_GT(finding.count, 1U);
    EXPECT_THAT(finding.rules, Contains("MUL"));
    const corpus::Case stored = corpus::load(finding.file);
    EXPECT_THAT(stored.explanation(), HasSubstr("behaves as if"));
    EXPECT_EQ(stored.seed, 1U);

    Trial again{dialect().generate(recipe_of(1, stored.number.value(), finding.avoided))};
    again.expected = again.program->evaluate({});
    EXPECT_TRUE(harness::examine(again, *faulty("multiply-32")).mismatch);
}

TEST(Findings, StayInTheirDialect) {
    const ScratchFolder corpus;
    const Language& small = dialect("cmm");
    const auto report = campaign_on(
        *small.backends->make("native+operands-left-to-right", {}),
        {.seed = 1, .count = 300, .corpus = corpus.path(), .stop_at_first_finding = true}, small);
    ASSERT_EQ(report.findings.size(), 1U);
    const std::string text = read_file(report.findings.front().file);
    EXPECT_EQ(small.semantics->parse(text, "case.c")->evaluate({}).outcome, Outcome::Exit) << text;
}

harness::Symptom build_symptom(const char* program, const char* log) {
    return harness::symptom_of(*trial_of(program).program, {.ending = BuildFailed{log}},
                               MismatchKind::Build);
}

TEST(Findings, AComplaintIsTheSameWhateverTheProgramsNames) {
    const char* const plain = "int main() { return 0; }";
    const char* const named = "int main() { int time = 0; return time; }";
    const char* const log = "error: needs a compile time constant";
    EXPECT_EQ(build_symptom(plain, log), build_symptom(named, log));
    EXPECT_EQ(build_symptom(plain, "error: undeclared a"),
              build_symptom(named, "error: undeclared time"));
    EXPECT_NE(build_symptom(plain, log), build_symptom(named, "error: undeclared time"));
}

TEST(Shrink, DropsTheArgumentsOfACallThroughAVariable) {
    const auto backend = faulty("callee-read-early");
    const Trial trial = trial_of(
        "int f(int a, int b, int c) { return 1; } int g(int a, int b, int c) { return 2; }"
        "int main() { int p = f; return p(4, p = g, 5); }");
    const auto witness = harness::examine(trial, *backend).witness;
    const std::string text =
        harness::shrink(witness.value(), *backend).failure.trial.program->text();
    EXPECT_EQ(text.find(','), std::string::npos) << text;
}

TEST(Batches, EndlessRecursionHasLessStackToFillThanByHand) {
    const Trial trial = trial_of("int main() { return 0; }");
    const Trial* const alone = &trial;
    EXPECT_LT(run_limits_for_batch({&alone, 1}).stack_bytes, 16U << 20U);
    EXPECT_EQ(run_limits_for({&alone, 1}, Timeout::Short).stack_bytes, 512U << 20U);
}

TEST(Shrink, EndsAtOneFormFromDifferentPrograms) {
    const auto backend = faulty("logic-gives-one");
    const auto shrunk_text = [&](const char* program) {
        const auto witness = harness::examine(trial_of(program), *backend).witness;
        return harness::shrink(witness.value(), *backend).failure.trial.program->text();
    };
    EXPECT_EQ(shrunk_text("int both(int left, int right) { return left && right; }"
                          "int main() { int n = 41; return both(n, n + 1); }"),
              shrunk_text("int count; int main() { count = 7;"
                          " if (count) { count = 3 && count; } return count; }"));
}

std::string shrunk_on(const MockCompiler& compiler, const char* program) {
    const auto witness = harness::examine(trial_of(program), compiler).witness;
    return harness::shrink(witness.value(), compiler).failure.trial.program->text();
}

TEST(Shrink, KeepsOnlyTheIterationThatGoesWrong) {
    const MockCompiler compiler([](const Trial& trial) {
        const bool prints_it = trial.expected.observation().output.find('D') != std::string::npos;
        return prints_it ? std::optional<Ending>(Crashed{11}) : std::nullopt;
    });
    EXPECT_EQ(
        shrunk_on(compiler, "int main() { for (int a = 65; a < 72; a++) putchar(a); return 0; }"),
        "int main() {\n    putchar(68);\n    return 0;\n}\n");
}

TEST(Shrink, SpellsANegativeInitialiserInOneWay) {
    const MockCompiler compiler([](const Trial& trial) {
        const auto* const finished = std::get_if<Finished>(&trial.expected.observation().ending);
        const bool is_hit = trial.program->features().contains("global-initialiser") &&
                            trial.program->text().find("return a;") != std::string::npos &&
                            finished != nullptr && finished->status == 255;
        return is_hit ? std::optional<Ending>(Crashed{11}) : std::nullopt;
    });
    for (const char* program :
         {"int a = EOF; int main() { return a; }", "int a = ~0; int main() { return a; }"})
        EXPECT_THAT(shrunk_on(compiler, program), HasSubstr("int a = -1;"));
}

}  // namespace
}  // namespace pmc::tests
