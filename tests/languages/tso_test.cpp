// Nothing here depends on which behaviours the hardware happens to show.

#include <gmock/gmock.h>

#include "languages/clight/backends/race.hpp"
#include "languages/clight/oracle/oracle.hpp"
#include "languages/clight/program.hpp"
#include "tests/gen/property.hpp"
#include "tests/languages/languages.hpp"

namespace pmc::tests {
namespace {

namespace clight = languages::clight;

std::map<std::string, bool> weakness_by_behaviour(const Evaluation& evaluation) {
    std::map<std::string, bool> weak;
    for (std::size_t index = 0; index < evaluation.behaviours.size(); ++index)
        weak[line_of(evaluation.behaviours[index])] = evaluation.exploration->weak[index];
    return weak;
}

Trial litmus(const std::string& name, const RunOptions& options = {}) {
    return trial_of(
        "clight", read_file(PMC_SOURCE_DIR "/tests/languages/litmus/" + name + ".clight"), options);
}

const Language& concurrent() {
    return languages::dialect_named(languages::family_named("clight"), "concurrent");
}

TEST(Tso, TheStoredCasesHaveExactlyTheirBehaviours) {
    std::size_t cases = 0;
    for (const auto& entry :
         std::filesystem::directory_iterator(PMC_SOURCE_DIR "/corpus/cases/clight")) {
        if (entry.path().extension() != ".behaviours") continue;
        const Trial trial = trial_of("clight", read_file(Path(entry).replace_extension(".clight")));
        EXPECT_EQ(result_of(trial.expected), replace_all(trim(read_file(entry)), "\n", " | "))
            << entry;
        EXPECT_FALSE(trial.expected.exploration->may_hang) << entry;
        ++cases;
    }
    EXPECT_GE(cases, 4U);
}

// Each test's behaviour closes a cycle, so one that is allowed is weak.
TEST(Tso, TheLitmusTestsGetTheirVerdicts) {
    std::map<std::string, int> verdicts;
    for (const auto& entry :
         std::filesystem::directory_iterator(PMC_SOURCE_DIR "/tests/languages/litmus")) {
        const Trial trial = litmus(entry.path().stem());
        ASSERT_TRUE(trial.expected.is_defined()) << entry;
        const std::string text = trial.program->text();
        const std::string_view claim =
            lines_of(text)[1].substr(std::string_view("// why: x86-TSO ").size());
        const std::string verdict(claim.substr(0, claim.find(' ')));
        const std::string behaviour(claim.substr(verdict.size() + 1));
        auto weak = weakness_by_behaviour(trial.expected);
        EXPECT_EQ(weak.begin()->first.size(), behaviour.size()) << entry;
        EXPECT_EQ(weak.contains(behaviour), verdict == "allows") << entry;
        EXPECT_EQ(weak[behaviour], verdict == "allows") << entry;
        ++verdicts[verdict];
    }
    EXPECT_THAT(verdicts,
                testing::ElementsAre(testing::Pair("allows", 15), testing::Pair("forbids", 14)));
}

TEST(Tso, MergingStepsAndDelayingDrainsLosesNoBehaviour) {
    std::size_t compared = 0;
    expect_property(40, [&](std::uint64_t seed) {
        const Trial trial = trial_of(concurrent().generate({.seed = seed}));
        const Evaluation plain =
            clight::run_oracle(clight::unit_of(*trial.program), *trial.program->source(),
                               {.fuel = 3'000'000}, nullptr, clight::Model::PlainTso);
        if (plain.outcome == Outcome::Limit) return;
        RC_ASSERT(result_of(plain) == result_of(trial.expected));
        ++compared;
    });
    EXPECT_GE(compared, 20U);
}

Example with_a_thread(const std::string& thread, const std::string& main, std::string result) {
    return {"int x, y, done; int *shown;\nvoid f(void *arg) { " + thread + " }\nint main(void) { " +
                main + " }",
            std::move(result)};
}

TEST(Tso, ThreadsShareWhatTheyCanReach) {
    expect_results(
        "clight",
        {with_a_thread("print_int(1);", "thread_create(f, 0); print_int(2);", "1 2 | 2 | 2 1"),
         with_a_thread("print_int(x); done = 1;", "x = 1; thread_create(f, 0); while (!done) {}",
                       "1"),
         with_a_thread("*(int *)arg = 1;", "int a = 0; thread_create(f, &a); print_int(a);",
                       "0 | 1"),
         with_a_thread("**(int **)arg = 1;",
                       "int a = 0; int *p = &a; thread_create(f, &p); return a;", " | exit 1"),
         with_a_thread("x = 1; y = 1;", "thread_create(f, 0); print_int(y * 10 + x);",
                       "0 | 1 | 11"),
         with_a_thread("((char *)&x)[1] = 1; y = x; done = 1;",
                       "thread_create(f, 0); x = 2; while (!done) {} print_int(y);",
                       "2 | 256 | 258"),
         with_a_thread("while (1) {}",
                       "thread_create(f, 0); for (int i = 0; i < 999; i += 1 + y) {}", ""),
         with_a_thread("if (!arg) thread_create(f, 1); else x = 7;",
                       "thread_create(f, 0); while (!x) {} print_int(x);", "7"),
         with_a_thread("int a = 3; shown = &a; while (!done) {}",
                       "thread_create(f, 0); while (!shown) {} print_int(*shown);", "3"),
         with_a_thread("int a = 3; shown = &a;",
                       "thread_create(f, 0); while (!shown) {} print_int(*shown);", "undefined"),
         with_a_thread("x = 1;", "thread_create(f, 0); print_int(1 / (1 - x));",
                       "undefined: division by zero"),
         with_a_thread("while (!done) { y = x; shown = &x; }",
                       "thread_create(f, 0); x = 1; done = 1; print_int(y);", "0 | 1"),
         with_a_thread("x = 1; x = 1;",
                       "thread_create(f, 0); while (!x) {} x = 2; mfence(); print_int(x);",
                       "1 | 2"),
         with_a_thread("while (1) x++;", "thread_create(f, 0); print_int(x);", "limit"),
         with_a_thread("", "thread_create(f, 0); while (!x) {}",
                       "limit: it ends under no schedule")},
        {"native", "clang-O2"});
}

TEST(Tso, AHangIsAllowedOnlyIfAFairScheduleHasIt) {
    const auto may_hang = [](const std::string& thread, const std::string& main) {
        return trial_of("clight", with_a_thread(thread, "thread_create(f, 0); " + main, "").text)
            .expected.exploration.value()
            .may_hang;
    };
    EXPECT_FALSE(may_hang("x = 1;", "while (y || !x) {}"));
    EXPECT_FALSE(may_hang("while (1) {}", ""));
    EXPECT_TRUE(may_hang("x = 1; x = 0;", "while (!x) {}"));
    EXPECT_TRUE(may_hang("while (1) { x = 1; x = 0; mfence(); }", "while (!x) {}"));
}

TEST(Tso, AScheduleLeadsToTheChosenBehaviour) {
    for (std::size_t chosen = 0; chosen < 4; ++chosen) {
        const Evaluation evaluation =
            litmus("SB", {.trace = TraceFilter{.behaviour = chosen}}).expected;
        std::string printed;
        bool is_buffered = false;
        for (const Judgement& each : evaluation.derivation->judgements) {
            if (each.rule == "STEPEXTERNALCALL")
                printed += {each.subject[each.subject.size() - 2], '\n'};
            is_buffered |= each.value.find("T1 [x = 1") != std::string::npos;
        }
        EXPECT_EQ(printed, evaluation.behaviours[chosen].output);
        EXPECT_TRUE(is_buffered);
    }
}

TEST(Tso, AnIncompleteSetGivesNoVerdict) {
    const Evaluation evaluation = litmus("IRIW", {.fuel = 20'000}).expected;
    EXPECT_EQ(evaluation.outcome, Outcome::Limit);
    EXPECT_FALSE(evaluation.is_comparable());
}

TEST(Tso, OneForbiddenRunAmongManyIsAMismatch) {
    const Evaluation expected = litmus("SB+mfences").expected;
    const auto read = [&](const char* outcome_counts) {
        return clight::read_outcome_counts({.output = outcome_counts, .ending = Finished{}},
                                           expected);
    };
    EXPECT_FALSE(harness::compare(expected, read("900 0 0 1\n99 0 1 1\n")));
    EXPECT_EQ(read("900 0 0 1\n99 0 1 1\n").observed_outcomes.back().times, 99U);
    EXPECT_EQ(read("900 0 0 1\n1 0 0 0\n99 0 1 1\n").output, "0\n0\n");
    for (const char* outcome_counts :
         {"900 0 0 1\n1 0 0 0\n", "900 0 0 1\n1 3 0 1\n", "9 0 0 1\n1 hang\n", "", "what\n"})
        EXPECT_TRUE(harness::compare(expected, read(outcome_counts))) << outcome_counts;
}

TEST(Tso, RacyProgramsShowNothingForbidden) {
    std::vector<Trial> trials;
    trials.reserve(8);
    for (std::uint64_t number = 0; number < 8; ++number)
        trials.push_back(trial_of(concurrent().generate({.seed = 1, .number = number})));
    EXPECT_THAT(mismatches(*concurrent().backends->make("gcc-O2", {}), trials), testing::IsEmpty());
}

TEST(Tso, EachFaultChangesTheTranslationOfItsConstruct) {
    const ScratchFolder folder;
    const auto translated = [&](const std::string& name, std::optional<std::string> fault) {
        EXPECT_FALSE(concurrent().backends->compile(
            *litmus(name).program,
            {CompileRequest::Product::Translation, folder / "t.c", std::move(fault)}));
        return replace_all(read_file(folder / "t.c"), "    if (pmc_loose) pmc_jitter();\n", "");
    };
    using testing::HasSubstr;
    EXPECT_THAT(translated("SB+mfences", {}), HasSubstr("_x = 1;\n    pmc_fence();"));
    EXPECT_THAT(translated("SB+mfences", "drop-fence"), testing::Not(HasSubstr("pmc_fence();")));
    EXPECT_THAT(translated("MP", {}), HasSubstr("_x = 1;\n    p0_g1_y = 1;"));
    EXPECT_THAT(translated("MP", "reorder-stores"), HasSubstr("_y = 1;\n    p0_g0_x = 1;"));
    EXPECT_THAT(translated("MP", "plain-atomic"), HasSubstr("pmc_plain_add(((int *)&"));
}

}  // namespace
}  // namespace pmc::tests
