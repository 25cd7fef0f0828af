// Tests the order of a campaign's work, and what it does with the cases of an earlier one.
#include <gmock/gmock.h>

#include "corpus/store.hpp"
#include "harness/campaign/failure_queue.hpp"
#include "harness/check/examine.hpp"
#include "harness/findings/explain.hpp"
#include "tests/harness/mock_compiler.hpp"

namespace pmc::harness {
namespace {

using namespace tests;
using namespace std::chrono_literals;
using ::testing::ElementsAre;
using ::testing::HasSubstr;

class Campaigns : public testing::Test {
  protected:
    /// Stores the program as a finding of the compiler, with no pattern.
    Path store_as_found(const char* program,
                        const std::function<void(corpus::Case&)>& change = {}) {
        const Failure failure = examine(trial_of(program), compiler).witness.value();
        corpus::Case stored = case_of(language, compiler, failure, failure.mismatch.kind);
        if (change) change(stored);
        const Path file = corpus::path_for(folder.path(), stored, ".c");
        corpus::store(file, stored);
        return file;
    }
    CampaignReport run(std::uint64_t count) {
        return campaign_on(compiler, {.seed = 1, .count = count, .corpus = folder.path()},
                           language);
    }

    Language language = without_referee();
    MockCompiler compiler{on_text(" % ")};
    ScratchFolder folder;
};

TEST_F(Campaigns, FindABasicBugInASmallProgram) {
    const CampaignReport report = run(100);
    EXPECT_EQ(report.tally.programs, 100U);
    ASSERT_EQ(report.findings.size(), 1U);
    const Finding& finding = report.findings.front();
    EXPECT_EQ(finding.avoided, "size>0");
    EXPECT_EQ(finding.stored.pattern, "<expression> % <expression>");
    EXPECT_TRUE(corpus::load_twin(finding.file));
    EXPECT_THAT(corpus::files_in(folder.path()), ElementsAre(finding.file));
}

TEST_F(Campaigns, KnowACaseWithoutAPatternAndLeaveItAsItIs) {
    const Path file = store_as_found("int main() { int a = 9; return a % 4; }");
    const std::string before = read_file(file);
    for (int night = 0; night < 2; ++night) {
        const CampaignReport report = run(100);
        ASSERT_EQ(report.findings.size(), 1U);
        EXPECT_EQ(report.findings.front().novelty, Finding::Novelty::Known);
        EXPECT_THAT(report.findings.front().stored.pattern, HasSubstr(" % "));
        EXPECT_TRUE(report.findings.front().twin);
    }
    EXPECT_EQ(read_file(file), before);
}

TEST_F(Campaigns, GeneraliseAKnownCaseWhoseMessageHasOtherLineNumbers) {
    const MockCompiler refusing(on_text(" % ", BuildFailed{"prog.c:7: error: no remainder"}));
    const Failure failure =
        examine(trial_of("int main() { return 9 % 4; }"), refusing).witness.value();
    corpus::Case stored = case_of(language, refusing, failure, failure.mismatch.kind);
    stored.observed = "build failure: prog.c:2: error: no remainder";
    corpus::store(corpus::path_for(folder.path(), stored, ".c"), stored);
    const CampaignReport report =
        campaign_on(refusing, {.seed = 1, .count = 0, .corpus = folder.path()}, language);
    EXPECT_EQ(report.findings.at(0).stored.pattern, "<expression> % <expression>");
}

TEST_F(Campaigns, FinishACaseThatWasCutShort) {
    const Path file = store_as_found("int main() { int a = 9; putchar(65); return a % 4; }",
                                     [](corpus::Case& stored) { stored.is_cut_short = true; });
    const CampaignReport report = run(0);
    ASSERT_EQ(report.findings.size(), 1U);
    const Finding& finding = report.findings.front();
    EXPECT_EQ(finding.novelty, Finding::Novelty::Known);
    EXPECT_THAT(corpus::files_in(folder.path()), ElementsAre(finding.file));
    EXPECT_NE(finding.file, file);
    const corpus::Case stored = corpus::load(finding.file);
    EXPECT_FALSE(stored.is_cut_short);
    EXPECT_THAT(stored.program, testing::Not(HasSubstr("putchar")));
    EXPECT_EQ(stored.pattern, "<expression> % <expression>");
}

TEST_F(Campaigns, ThatStartTooLateStillReportTheirFirstFailure) {
    store_as_found("int main() { return 9 % 4; }");
    const CampaignReport report = campaign_on(
        compiler, {.seed = 1, .time = 1s, .corpus = folder.path(), .began = Clock::now() - 1h},
        language);
    EXPECT_EQ(report.unreplayed, 1U);
    EXPECT_EQ(report.state, CampaignReport::State::Complete);
    ASSERT_EQ(report.findings.size(), 1U);
    EXPECT_TRUE(report.findings.front().stored.is_cut_short);
}

TEST_F(Campaigns, ResumeWithTheFailuresThatWereWaiting) {
    Deduplicator deduplicator;
    FailureListener silent;
    FailureHandler handler(language, folder.path(), deduplicator, silent, Clock::time_point::max());
    FailureQueue queue(language, deduplicator, handler, {});
    queue.add({{.suspect = {trial_of("int main() { return 9 % 4; }"), &compiler},
                .number = 7,
                .lines = 3}});
    const CampaignReport checked{.tally = {.programs = 10, .lines = 30}};

    CampaignReport snapshot = checked;
    queue.add_to(snapshot);
    EXPECT_THAT(snapshot.unfinished, ElementsAre(NumberRange{7, 8}));
    EXPECT_EQ(snapshot.tally.programs, 9U);

    EXPECT_TRUE(queue.handle_next(Backlog::Audits::Left));
    snapshot = checked;
    queue.add_to(snapshot);
    EXPECT_THAT(snapshot.unfinished, testing::IsEmpty());
}

TEST_F(Campaigns, LetAHangWithAKnownTriggerWait) {
    Finding known{.file = "known.c", .triggers = {{{"%"}}}};
    known.stored.backend = compiler.name();
    Deduplicator deduplicator({known});
    FailureListener silent;
    FailureHandler handler(language, folder.path(), deduplicator, silent, Clock::time_point::max());
    FailureQueue queue(language, deduplicator, handler, {});
    WaitingFailure hang{.suspect = {trial_of("int main() { return 9 % 4; }"), &compiler},
                        .features = {"%"}};
    hang.suspect.symptom = {Symptom::Class::Timeout};
    EXPECT_EQ(queue.add({hang}), 0U);
    EXPECT_FALSE(queue.handle_next(Backlog::Audits::Left));
    EXPECT_TRUE(queue.handle_next(Backlog::Audits::Taken));
}

TEST_F(Campaigns, ShrinkTheirProgramsForACompilerThatFailsMany) {
    const Backend* const backend = &compiler;
    Schedule schedule(language, {&backend, 1}, {.small_programs = 10});
    const auto next_size = [&] {
        const std::uint64_t first = schedule.small_programs();
        return schedule.recipes({first, first + 1}, {}).front().recipe.size;
    };
    EXPECT_EQ(schedule.recipes({0, 1}, {}).front().recipe.size, Recipe::smallest_size);
    schedule.learn(16, 8);
    EXPECT_LT(next_size(), Recipe::full_size);
    for (int batch = 0; batch < 2; ++batch) schedule.learn(16, 0);
    EXPECT_EQ(next_size(), Recipe::full_size);
}

}  // namespace
}  // namespace pmc::harness
