#include <fmt/format.h>
#include <gmock/gmock.h>

#include "corpus/store.hpp"
#include "harness/campaign/mutation_score.hpp"
#include "harness/check/compare.hpp"
#include "harness/check/examine.hpp"
#include "harness/check/replay.hpp"
#include "harness/reduce/shrink.hpp"
#include "tests/harness/subjects.hpp"

namespace pmc::tests {
namespace {

struct FaultCase {
    MismatchKind kind;
    const char* fault;
    /// Statements that trigger the fault. `padded` surrounds them with unrelated code.
    const char* statements;
};

void PrintTo(const FaultCase& fault_case, std::ostream* out) { *out << fault_case.fault; }

std::string padded(const std::string& statements) {
    return R"(
        int total; int next; int last;
        int shown(int n) { printf("%ld\n", n); return n; }
        int sum(int a, int b) { return a + b; }
        int main() {
            int squares = malloc(40);
            for (int i = 0; i < 5; i++) squares[i] = i * i;
            if (squares[3] > 4) shown(squares[4]); else puts("small");
            )" +
           statements + "\nreturn 0; }";
}

class EachKind : public ::testing::TestWithParam<FaultCase> {};

TEST_P(EachKind, IsDetectedAndShrunk) {
    const Trial trial = trial_of(padded(GetParam().statements));
    const auto backend = faulty(GetParam().fault);
    const auto correct = dialect().backends->native();
    EXPECT_FALSE(harness::examine(trial, *correct).mismatch);

    const harness::Examination examined = harness::examine(trial, *backend);
    ASSERT_TRUE(examined.witness);
    EXPECT_EQ(mismatch_names[examined.mismatch->kind], mismatch_names[GetParam().kind]);

    const Trial shrunk = harness::shrink(*examined.witness, *backend).failure.trial;
    const std::string text = shrunk.program->text();
    EXPECT_LE(harness::count_tokens(text), 45U) << text;
    // Run the result as a user would: from its text alone, with no observing code.
    const Trial alone = trial_of(text, {.strict = true});
    EXPECT_EQ(alone.expected.outcome, Outcome::Exit) << text;
    EXPECT_TRUE(harness::compare(alone.expected, backend->run(alone, Timeout::Short))) << text;
    EXPECT_FALSE(harness::compare(alone.expected, correct->run(alone, Timeout::Long))) << text;
}

INSTANTIATE_TEST_SUITE_P(
    Mismatch, EachKind,
    ::testing::Values(
        FaultCase{MismatchKind::Stdout, "args-left-to-right", "sum(shown(1), shown(2));"},
        FaultCase{MismatchKind::Status, "main-returns-zero", "return sum(3, 4);"},
        FaultCase{MismatchKind::Flag, "finally-swallows", "try { throw E(1); } finally { }"},
        FaultCase{MismatchKind::Memory, "stray-store", "total += 5;"},
        FaultCase{MismatchKind::Crash, "misaligned-call", "last = printf(\"%ld\", 1) + sum(1, 2);"},
        FaultCase{MismatchKind::Timeout, "continue-skips-step",
                  "for (int i = 0; i < 2; i++) continue;"},
        FaultCase{MismatchKind::Build, "wide-immediate", "last = squares[1] + 4294967296;"}),
    [](const auto& instance) { return std::string(mismatch_names[instance.param.kind]); });

std::optional<MismatchKind> verdict_on(const char* program, const Observation& observed) {
    const auto mismatch = harness::compare(trial_of(program).expected, observed);
    return mismatch ? std::optional(mismatch->kind) : std::nullopt;
}

TEST(Compare, JudgesTheOutputOfAMainWithoutReturnButNotItsStatus) {
    const char* const program = "int main() { putchar('a'); }";
    EXPECT_EQ(verdict_on(program, {.output = "a", .ending = Finished{.status = 97}}), std::nullopt);
    EXPECT_EQ(verdict_on(program, {.output = "b"}), MismatchKind::Stdout);
}

TEST(Compare, AcceptsAnyReportOfAnUncaughtException) {
    const char* const program = "int main() { putchar('a'); throw E(4); }";
    EXPECT_EQ(verdict_on(program, {.ending = Crashed{6}}), std::nullopt);
    EXPECT_EQ(verdict_on(program, {.ending = TimedOut{}}), std::nullopt);
    EXPECT_EQ(verdict_on(program, {.output = "a uncaught!", .ending = Finished{}}), std::nullopt);
    EXPECT_EQ(verdict_on(program, {.output = "a", .ending = Thrown{"E", 5}, .flag_observed = true}),
              MismatchKind::Flag);
}

TEST(Compare, TellsExitFromReturn) {
    EXPECT_EQ(verdict_on("int main() { exit(3); return 3; }",
                         {.ending = Finished{Finished::Via::Returned, 3}, .flag_observed = true}),
              MismatchKind::Flag);
}

TEST(Examine, SeesGlobalsAndTheHeapOnEveryWayOut) {
    const auto backend = faulty("pointer-store-32");
    for (const std::string way_out : {"return 0;", "exit(0);", "throw E(1);"}) {
        for (const std::string block : {"&g", "calloc(1, 8)"}) {
            const Trial trial = trial_of(
                fmt::format("int g; int main() {{ int p = {}; *p = -1; {} }}", block, way_out));
            const harness::Examination examined = harness::examine(trial, *backend);
            ASSERT_TRUE(examined.mismatch) << trial.program->text();
            EXPECT_EQ(examined.mismatch->kind, MismatchKind::Memory) << trial.program->text();
        }
    }
}

TEST(Faults, EachSpoilsItsCase) {
    for (const FaultInfo& fault : dialect().backends->faults()) {
        const auto backend = faulty(fault.name);
        const Backend* const alone = backend.get();
        const harness::Replayed replayed =
            harness::replay(Path(PMC_SOURCE_DIR) / "corpus/cases/faults" / (fault.name + ".c"),
                            dialect(), {&alone, 1});
        EXPECT_EQ(replayed.oracle_differs, std::nullopt) << fault.name;
        EXPECT_TRUE(replayed.failed()) << fault.name;
    }
}

}  // namespace
}  // namespace pmc::tests
