// pmc must open the files that a released version wrote. tests/released/README.md describes them.
// A seed may give other programs in a later release, so no test here depends on what is generated.

#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "corpus/store.hpp"
#include "support/text/text.hpp"
#include "tests/cli/pmc.hpp"

namespace pmc::tests {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

/// Works on a copy of the released files.
class Released : public ::testing::Test, protected Desk {
  protected:
    using Json = nlohmann::json;

    Released() {
        copy(Path(PMC_SOURCE_DIR "/tests/released"), path(),
             std::filesystem::copy_options::recursive);
    }

    [[nodiscard]] Json json_in(const Path& file) const { return Json::parse(read(file)); }

    /// Grades by config/course.json, with one job.
    [[nodiscard]] Json grade_by_config(const std::string& words) const {
        const Ran ran =
            shell("pmc grade -j1 --config config/course.json --out marks --json " + words);
        EXPECT_EQ(ran.status, 0) << ran.err;
        return Json::parse(ran.out);
    }

    /// Expects every value of `before` in `after`, which may have more fields.
    static void expect_kept(const Json& before, const Json& after) {
        const Json old_values = before.flatten();
        const Json new_values = after.flatten();
        for (const auto& entry : old_values.items())
            EXPECT_EQ(new_values.value(entry.key(), Json()), entry.value()) << entry.key();
    }

    /// Expects the submission whole in the class that was merged into `all`, with its bugs' files.
    void expect_merged(Json submission) const {
        for (Json& finding : submission["findings"]) {
            const Path file = Path("all/students") / submission["name"].get<std::string>() /
                              Path(finding["file"].get<std::string>()).filename();
            finding["file"] = file.string();
            EXPECT_EQ(quote(read(file)), finding["case"].get<std::string>());
        }
        const Json merged = json_in("all/grades.json").at("submissions");
        const auto namesake = std::find_if(merged.begin(), merged.end(), [&](const Json& each) {
            return each.at("name") == submission["name"];
        });
        ASSERT_NE(namesake, merged.end()) << submission["name"];
        expect_kept(submission, *namesake);
    }
};

TEST_F(Released, CasesOfEveryLanguageStillGiveTheirStoredResults) {
    const Ran ran = pmc({"replay", "cases", "-j1"});
    EXPECT_EQ(ran.status, 0);
    EXPECT_EQ(ran.out + ran.err, "9 passed, 0 failed\n");
}

TEST_F(Released, NoLineOfACasesHeaderIsLost) {
    const std::vector<Path> files = corpus::files_in(*this / "cases");
    EXPECT_EQ(files.size(), 9U);
    for (const Path& file : files) EXPECT_EQ(corpus::format_case(corpus::load(file)), read(file));
}

TEST_F(Released, EachCaseStillShowsItsBug) {
    // A missing fence shows only by chance, and never on one processor.
    remove(*this / "cases/threads.clight");
    for (const Path& file : corpus::files_in(*this / "cases")) {
        const corpus::Case stored = corpus::load(file);
        const Ran ran = pmc({"replay", file, "-b", stored.backend, "--json"});
        ASSERT_EQ(ran.status, 1) << file << ran.err;
        const Json replayed = Json::parse(ran.out).at("cases").at(0);
        EXPECT_FALSE(replayed.contains("oracle")) << replayed;
        EXPECT_EQ(replayed.at("backends").at(0).at("agrees"), false) << file;
    }
}

TEST_F(Released, ACaseRunsWithItsStoredArgumentsAndInput) {
    EXPECT_EQ(pmc({"run", "cases/arguments.c"}).status, 1);
    EXPECT_EQ(pmc({"run", "cases/arguments.c", "--", "3"}).status, 0);
    EXPECT_EQ(pmc({"run", "cases/input.c"}, "zz").status, 1);
}

TEST_F(Released, AnInterruptedCampaignResumesWithItsCountsAndFindings) {
    const Json before = json_in("campaign/report.json");
    const Ran ran = shell(
        "pmc fuzz -j1 --count 90 --dialect cmm -b native+main-returns-zero --out campaign --json");
    ASSERT_EQ(ran.status, 1) << ran.err;
    EXPECT_THAT(ran.err, HasSubstr("resuming after 54 programs and 5,547 lines"));
    EXPECT_FALSE(exists(*this / "campaign/history"));

    const Json after = Json::parse(ran.out);
    EXPECT_EQ(after.at("state"), "complete");
    EXPECT_EQ(after.at("seed"), 2);
    // This counts the 32 programs that were in hand when the signal came, and counts them once.
    EXPECT_EQ(after.at("programs").get<int>() + after.at("without_verdict").get<int>(), 90);
    for (const char* total : {"lines", "seconds"}) EXPECT_GT(after.at(total), before.at(total));
    for (const auto& rule : before.at("rule_firings").items())
        EXPECT_GE(after.at("rule_firings").at(rule.key()), rule.value()) << rule.key();
    EXPECT_GE(after.at("contexts").at("covered"), before.at("contexts").at("covered"));

    Json finding = before.at("findings").at(0);
    EXPECT_GE(after.at("findings").at(0).at("count"), finding.at("count"));
    finding.erase("count");
    expect_kept(finding, after.at("findings").at(0));
}

TEST_F(Released, ACampaignsShardsMergeAndTheirSharedBugCountsOnce) {
    const Ran ran = shell("pmc merge campaign-shards/* --out all --json");
    ASSERT_EQ(ran.status, 1) << ran.err;
    const Json merged = Json::parse(ran.out);
    expect_kept(Json::parse(R"({"state": "complete", "language": "imp", "seed": 3, "programs": 40,
                                "lines": 599, "shards": {"merged": [1, 2], "count": 2}})"),
                merged);
    const Json first = json_in("campaign-shards/1/report.json").at("rule_firings");
    const Json second = json_in("campaign-shards/2/report.json").at("rule_firings");
    for (const auto& rule : first.items()) {
        EXPECT_EQ(merged.at("rule_firings").at(rule.key()),
                  rule.value().get<int>() + second.value(rule.key(), 0));
    }

    ASSERT_EQ(merged.at("findings").size(), 1U);
    const Json& finding = merged.at("findings").at(0);
    EXPECT_EQ(finding.at("count"), 6);
    const Path file = finding.at("file").get<std::string>();
    EXPECT_EQ(read(file), read("campaign-shards/2/corpus" / file.filename()));

    // The shard that found the bug sooner gives the case, and all that is known about it.
    Json sooner = json_in("campaign-shards/2/report.json").at("findings").at(0);
    for (const char* changed : {"count", "file"}) sooner.erase(changed);
    expect_kept(sooner, finding);
}

TEST_F(Released, AMergeWritesEachTwinAndFinishesAnUnfinishedCase) {
    Json shard = json_in("campaign-shards/2/report.json");
    Json& finding = shard.at("findings").at(0);
    const std::string twin = "// expect: exit 0\n// pmc-case: 1\nskip\n";
    finding["twin_case"] = twin;
    write("campaign-shards/2/report.json", shard.dump());
    const Path file = "all/corpus" / Path(finding.at("file").get<std::string>()).filename();
    corpus::Case unfinished = corpus::parse_case(finding.at("case").get<std::string>(), "case");
    unfinished.is_cut_short = true;
    write(file, corpus::format_case(unfinished));

    const Json merged = Json::parse(shell("pmc merge campaign-shards/* --out all --json").out);
    EXPECT_EQ(read(merged.at("findings").at(0).at("twin").get<std::string>()), twin);
    EXPECT_EQ(read(file), finding.at("case").get<std::string>());
    EXPECT_EQ(pmc({"replay", "all/corpus", "-j1"}).out, "1 passed, 0 failed\n");
}

TEST_F(Released, MergedGradesGetTheirTwinsAndLoseStaleOnes) {
    const Json before = json_in("grades/grades.json");
    const std::string twin = "// expect: exit 0\n// pmc-case: 1\nint main() { return 0; }\n";
    Json grades = before;
    for (Json& submission : grades.at("submissions")) {
        for (Json& finding : submission.at("findings")) finding["twin_case"] = quote(twin);
    }
    write("grades/grades.json", grades.dump());
    const Path file = "all/students/native+main-returns-zero/.twins/bug-1.c";
    EXPECT_THAT(pmc({"merge", "grades", "--out", "all", "--json"}).out, HasSubstr(file.string()));
    EXPECT_EQ(read(file), twin);

    write("grades/grades.json", before.dump());
    ASSERT_EQ(pmc({"merge", "grades", "--out", "all"}).status, 0);
    EXPECT_FALSE(exists(*this / file));
}

TEST_F(Released, GradesMergeWithEveryCheckAndBug) {
    const Ran ran = pmc({"merge", "grades", "--out", "all"});
    ASSERT_EQ(ran.status, 0) << ran.err;
    Json before = json_in("grades/grades.json");
    for (const Json& submission : before.at("submissions")) expect_merged(submission);
    before.erase("submissions");
    expect_kept(before, json_in("all/grades.json"));
    EXPECT_THAT(read("all/grades.csv"), HasSubstr("\"native+main-returns-zero\",66.6,graded,1,"));
}

TEST_F(Released, GradeShardsMergeAndAMissingOneIsNamed) {
    const Ran partial = pmc({"merge", "grade-shards/1", "--out", "all"});
    EXPECT_EQ(partial.status, 2);
    EXPECT_THAT(partial.err, HasSubstr("shard 2/2 is missing"));

    const Ran whole = shell("pmc merge grade-shards/* --out all");
    ASSERT_EQ(whole.status, 0) << whole.err;
    EXPECT_EQ(json_in("all/grades.json").at("pmc_grades"), 1);
    EXPECT_EQ(json_in("all/grades.json").at("submissions").size(), 3U);
    for (const char* shard : {"grade-shards/1/grades.json", "grade-shards/2/grades.json"}) {
        const Json before = json_in(shard);
        for (const Json& submission : before.at("submissions")) expect_merged(submission);
    }
}

TEST_F(Released, GradingIntoItsFolderSetsEveryFileAsideAndMarksAgain) {
    const Ran ran = shell("pmc grade native -j1 --dialect cmm --feature exit --out grades");
    ASSERT_EQ(ran.status, 0) << ran.err;
    EXPECT_THAT(ran.err, Not(HasSubstr("kept from an earlier run")));
    EXPECT_GT(json_in("grades/grades.json").at("pmc_grades"), 1);
    const Ran compared =
        run({"diff", "-r", PMC_SOURCE_DIR "/tests/released/grades", "grades/earlier-scores"});
    EXPECT_EQ(compared.status, 0) << compared.out << compared.err;
}

TEST_F(Released, AConfigChoosesTheSuiteAndItsWeights) {
    // The fault fails the waived check, and one of the two tests of the course's own.
    const Json report =
        grade_by_config("native+logical-shift --feature operators --feature homework");
    expect_kept(Json::parse(R"({
        "language": "c0", "dialect": "l2", "seed": 2718, "waived": ["operators/shift"],
        "submissions": [{"score": 62.5, "features": [
            {"name": "operators", "weight": 1, "score": 100},
            {"name": "homework", "weight": 3, "checks": [
                {"name": "halve.l2", "status": "failed"},
                {"name": "sum.l2", "status": "passed"}]}]}]})"),
                report);
}

TEST_F(Released, AConfigLimitsTheTimeForShrinking) {
    const std::string words = "native+logical-shift --feature homework --fresh";
    const std::string bug = "marks/students/native+logical-shift/bug-1.l2";
    static_cast<void>(grade_by_config(words));
    EXPECT_THAT(read(bug), HasSubstr("unused"));

    write("config/course.json", replace_all(read("config/course.json"), R"("shrink_seconds": 0)",
                                            R"("shrink_seconds": 60)"));
    static_cast<void>(grade_by_config(words));
    EXPECT_THAT(read(bug), Not(HasSubstr("unused")));
}

TEST_F(Released, AConfigSaysHowToBuildAndHowLongToWait) {
    // Both would end within the default limits.
    write("slow-build/make-compiler.sh", "sleep 30");
    write("slow-compiler/script", "#!/bin/sh\nsleep 4; exit 1\n");
    write("slow-compiler/make-compiler.sh", "install -D script built/compiler");
    const Json graded =
        grade_by_config("slow-build slow-compiler --feature homework --no-sandbox")["submissions"];
    EXPECT_THAT(graded.at(0).at("trouble").get<std::string>(),
                HasSubstr("`sh make-compiler.sh` ran out of time"));
    EXPECT_THAT(graded.at(1).at("trouble").get<std::string>(),
                ::testing::ContainsRegex("built/compiler.*the compiler ran out of time"));
}

}  // namespace
}  // namespace pmc::tests
