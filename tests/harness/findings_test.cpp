#include <gmock/gmock.h>

#include "corpus/store.hpp"
#include "harness/examine.hpp"
#include "harness/shrink.hpp"
#include "tests/harness/subjects.hpp"

namespace pmc::tests {
namespace {

using ::testing::Contains;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

TEST(Findings, ACorrectCompilerHasNone) {
    const ScratchFolder corpus;
    const auto report = campaign_on(*dialect().backend("native", {}),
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
    EXPECT_THAT(stored.why, HasSubstr("behaves as if"));
    EXPECT_EQ(stored.seed, 1U);

    Trial again{dialect().generate({1, stored.number.value(), finding.avoided})};
    again.expected = again.program->evaluate({});
    EXPECT_TRUE(harness::examine(again, *faulty("multiply-32")).mismatch);
}

TEST(Findings, StayInTheirDialect) {
    const ScratchFolder corpus;
    const Language& small = dialect("cmm");
    const auto report = campaign_on(
        *small.backend("native+operands-left-to-right", {}),
        {.seed = 1, .count = 300, .corpus = corpus.path(), .stop_at_first_finding = true}, small);
    ASSERT_EQ(report.findings.size(), 1U);
    const std::string text = read_file(report.findings.front().file);
    EXPECT_EQ(small.parse(text, "case.c")->evaluate({}).outcome, Outcome::Exit) << text;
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

}  // namespace
}  // namespace pmc::tests
