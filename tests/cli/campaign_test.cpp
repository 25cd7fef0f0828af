// A campaign's folder through the night: signals, kills, a full disk, the corpus, and shards.

#include <fmt/format.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <nlohmann/json.hpp>

#include "corpus/store.hpp"
#include "support/text/text.hpp"
#include "tests/cli/pmc.hpp"

namespace pmc::tests {
namespace {

using testing::HasSubstr;
using testing::Not;

class Night : public testing::Test, public Desk {
  protected:
    using Json = nlohmann::json;

    static constexpr const char* faulty = "native+main-returns-zero";

    [[nodiscard]] Json report(const Path& folder) const {
        return Json::parse(read(folder / "report.json"));
    }

    /// What must not depend on jobs, shards or interruptions.
    [[nodiscard]] Json work_done(const Path& folder) const {
        const Json whole = report(folder);
        Json work;
        for (const char* field :
             {"state", "programs", "lines", "rules", "contexts", "rule_firings", "findings"})
            work[field] = whole.at(field);
        return work;
    }

    /// Runs a script that must succeed. In it, `await COMMAND` waits until the command does.
    void script(const std::string& text) const {
        const Ran ran =
            shell("await() { until \"$@\" 2>/dev/null; do sleep 0.02; done; }\n" + text);
        ASSERT_EQ(ran.status, 0) << text << "\n" << ran.out << ran.err;
    }

    /// A case that both faults of this file fail, as a campaign against `backend` would have stored
    /// it.
    void plant(const Path& file, const std::string& backend) const {
        write(file, corpus::format_case({.expect = "exit 1",
                                         .kind = MismatchKind::Status,
                                         .backend = backend,
                                         .program = "int g;\nint f(int a, int b) { return g; }\n"
                                                    "int main() { return f(g = 1, g = 2); }\n"}));
    }

    void make_shards(int count) const {
        for (int index = 1; index <= count; ++index) {
            script(fmt::format("pmc fuzz --seed 5 --count 60 --jobs {0} --shard {0}/{1} --out s{0}",
                               index, count));
        }
    }
};

TEST_F(Night, ASignalEndsWithAWholeReport) {
    for (const std::string signal : {"INT", "TERM"}) {
        script(
            fmt::format("pmc fuzz -j1 --time 1h --json --out {0} > printed &\n"
                        "await grep -q '^  \"programs\": [1-9]' {0}/report.json\n"
                        "kill -{0} $!; wait $!",
                        signal));
        EXPECT_EQ(Json::parse(read("printed")), report(signal));
        EXPECT_EQ(report(signal)["state"], "interrupted");
        EXPECT_GT(report(signal)["programs"], 0);
        EXPECT_THAT(read(signal + "/summary.md"), HasSubstr("interrupted"));
    }
}

TEST_F(Night, OnlyATerminalGetsALiveLine) {
    script(
        R"sh(TERM=xterm script -qfec 'echo $$ > pid; exec pmc fuzz -j1 --time 1h' screen < /dev/null &
                await grep -q 'lines/s' screen; kill "$(cat pid)"; wait $!)sh");
    EXPECT_THAT(read("screen"), HasSubstr("\r\033[K"));
    EXPECT_THAT(pmc({"fuzz", "-j1", "--time", "0.6"}).err, Not(HasSubstr("\033")));
}

TEST_F(Night, TheFolderGetsItsReportWhenTheLogHasNoReader) {
    script(
        R"(mkfifo log; pmc fuzz -j1 --seed 1 --count 20 -b native+main-returns-zero --out night 2> log &
              head -n 1 log; wait $!; test $? = 1)");
    EXPECT_EQ(report("night")["state"], "complete");
}

TEST_F(Night, AKilledCampaignResumesAndCountsEachProgramOnce) {
    script(R"(pmc fuzz -j2 --seed 3 --time 1h --out night &
              await grep -q '^  "programs": [1-9]' night/report.json
              kill -KILL $!; wait $!; test $? = 137)");
    ASSERT_EQ(report("night")["state"], "running");
    // A campaign with a lower count would run only some of the small programs.
    const auto resume = report("night")["resume"];
    const std::string count =
        std::to_string(std::max(resume["next"].get<int>() + 20, 2 * resume["small"].get<int>()));

    EXPECT_THAT(pmc({"fuzz", "--seed", "3", "--count", count, "--out", "night"}).err,
                HasSubstr("resuming"));
    script("pmc fuzz -j1 --seed 3 --out straight --count " + count);
    EXPECT_EQ(work_done("night"), work_done("straight"));
}

TEST_F(Night, AFinishedReportMakesWayAndIsKept) {
    script("pmc fuzz --seed 1 --count 1 --out night && pmc fuzz --seed 2 --count 1 --out night");
    EXPECT_EQ(report("night")["seed"], 2);
    EXPECT_EQ(report("night/history/1")["seed"], 1);
}

TEST_F(Night, ADamagedReportIsKeptAndAForeignOneIsLeftAlone) {
    write("night/report.json", R"({"format": 1, "progr)");
    const Words words{"fuzz", "--count", "0", "--out", "night"};
    EXPECT_THAT(pmc(words).err, HasSubstr("is damaged"));
    EXPECT_EQ(read("night/history/1/report.json"), R"({"format": 1, "progr)");

    for (const auto& [text, complaint] :
         {std::pair(R"({"format": 99, "programs": 1})", "upgrade pmc"),
          std::pair(R"({"mine": true})", "no campaign's report")}) {
        write("night/report.json", text);
        const Ran refused = pmc(words);
        EXPECT_EQ(refused.status, 2);
        EXPECT_THAT(refused.err, HasSubstr(complaint));
        EXPECT_EQ(read("night/report.json"), text);
    }
}

TEST_F(Night, TwoCampaignsCannotShareAFolder) {
    script(R"(pmc fuzz -j1 --time 1h --out night & await test -f night/report.json
              kill -STOP $!; pmc fuzz --count 1 --out night 2> refused; status=$?
              kill -KILL $!; test $status = 2)");
    EXPECT_THAT(read("refused"), HasSubstr("another campaign is using 'night'"));
}

TEST_F(Night, ACaseIsKnownThenFixedThenNewWhenItComesBack) {
    const std::string backend = "sh " + (path() / "compiler").string() + " {src} {exe}";
    plant("cases/order.c", backend);
    const auto night = [&](const std::string& flags) {
        write("compiler",
              "exec " + shell_word(PMC_BINARY_DIR "/pmc") + " cc " + flags + " \"$1\" -o \"$2\"\n");
        return pmc({"fuzz", "--backend", backend, "--no-sandbox", "--dialect", "pmc", "--count",
                    "0", "--corpus", "cases", "--out", "night", "--fail-on", "new"});
    };
    const Ran known = night("--fault args-left-to-right");
    EXPECT_EQ(known.status, 0) << known.err;
    EXPECT_THAT(known.out, HasSubstr("0 new, 1 known, 0 fixed"));

    EXPECT_EQ(night("").status, 0);
    EXPECT_EQ(report("night")["fixed"], Json::array({"cases/order.c"}));
    plant("elsewhere/order.c", backend);
    script("pmc merge night --corpus elsewhere --out all");
    EXPECT_TRUE(corpus::take_fixed_mark(path() / "elsewhere/order.c"));

    const Ran relapsed = night("--fault args-left-to-right");
    EXPECT_EQ(relapsed.status, 1);
    EXPECT_THAT(relapsed.out, HasSubstr("1 new, 0 known, 0 fixed"));
}

TEST_F(Night, AKnownFindingFailsByDefaultAndABrokenCaseCostsNothing) {
    plant("cases/order.c", faulty);
    write("cases/broken.c", "int main( {");
    EXPECT_EQ(pmc({"fuzz", "-b", faulty, "--count", "0", "--corpus", "cases", "--out", "o"}).status,
              1);
    EXPECT_EQ(report("o")["unreadable"], Json::array({"cases/broken.c"}));
}

TEST_F(Night, CampaignsShareACorpusAndTheirMergeHasEachBugOnce) {
    script(std::string("for i in 1 2; do pmc fuzz -j1 --seed 1 --count 30 --shard $i/2 -b ") +
           faulty + " --corpus cases --out s$i & done; wait");
    std::size_t apart = 0;
    for (const char* shard : {"s1", "s2"}) {
        const Json findings = report(shard)["findings"];
        ASSERT_FALSE(findings.empty());
        apart += findings.size();
        for (const Json& finding : findings) {
            EXPECT_EQ(corpus::load(path() / finding["file"].get<std::string>()).program,
                      corpus::parse_case(finding["case"].get<std::string>(), "case").program);
        }
    }
    // The merge must need nothing but the reports.
    std::filesystem::remove_all(path() / "cases");
    EXPECT_EQ(pmc({"merge", "s1", "s2", "--out", "all", "--fail-on", "new"}).status, 1);
    const std::size_t merged = report("all")["findings"].size();
    EXPECT_LT(merged, apart);
    EXPECT_THAT(pmc({"replay", "all/corpus", "-b", faulty}).out,
                HasSubstr("0 passed, " + std::to_string(merged) + " failed"));
}

TEST_F(Night, AFullDiskIsNamedAndTheCampaignResumes) {
    write("disk/.keep", "");
    const std::string mount = "mount -t tmpfs -o size=1m none disk";
    if (shell("unshare -rm " + mount).status != 0) GTEST_SKIP() << "no user namespaces";
    // The first call of the assembler fills the disk, so that the first case meets a full one.
    write("as", "#!/bin/sh\nif [ -f " + shell_word((path() / "disk/o/report.json").string()) +
                    " ] && mkdir " + shell_word((path() / "once").string()) +
                    " 2>/dev/null; then cat /dev/zero 2>/dev/null > " +
                    shell_word((path() / "disk/filler").string()) + "; fi\nexec " +
                    require_tool("as", "binutils").string() + " \"$@\"\n");
    write("night", mount + "\nchmod +x as; PATH=$PWD:$PATH\n" +
                       "fuzz() { pmc fuzz -j1 --seed 1 --count 15 --out disk/o -b " + faulty +
                       R"(; }
        fuzz > full.out 2> full.err; test $? = 2 || exit 1
        find disk/o/corpus -type f > left; rm disk/filler
        fuzz 2> resumed.err; test $? = 1 && cp -r disk/o o)");
    script("unshare -rm sh night");
    EXPECT_THAT(read("full.err"), HasSubstr("No space left on device"));
    EXPECT_THAT(read("full.out"), HasSubstr("interrupted"));
    EXPECT_EQ(read("left"), "");
    EXPECT_THAT(read("resumed.err"), HasSubstr("resuming"));
    EXPECT_EQ(report("o")["state"], "complete");
}

TEST_F(Night, MergedShardsEqualTheWholeCampaign) {
    make_shards(3);
    script("pmc fuzz --seed 5 --count 60 --jobs 1 --out whole && pmc merge s3 s1 s2 s1 --out all");
    EXPECT_EQ(report("all")["programs"], 60);
    EXPECT_EQ(work_done("all"), work_done("whole"));
}

TEST_F(Night, AMergeNamesEachShardThatItCannotUse) {
    make_shards(5);
    write("s2/report.json", read("s2/report.json").substr(0, 300));
    write("s3/report.json", replace_all(read("s3/report.json"), "\"complete\"", "\"running\""));
    write("s4/report.json", replace_all(read("s4/report.json"), "\"seed\": 5", "\"seed\": 6"));
    const Ran merged = pmc({"merge", "s1", "s2", "s3", "s4", "gone", "--out", "all"});
    EXPECT_EQ(merged.status, 2);
    for (const char* problem :
         {"'s2' holds a damaged report.json", "shard 2/5 is missing", "3/5 in 's3' is unfinished",
          "'s4' belongs to another campaign: its seed differs", "'gone' does not exist",
          "shard 5/5 is missing"})
        EXPECT_THAT(merged.err, HasSubstr(problem));
    EXPECT_THAT(merged.err, Not(HasSubstr("1/5")));
    EXPECT_EQ(report("all")["state"], "incomplete");

    EXPECT_THAT(pmc({"merge", "s5", "--out", "s1"}).err, HasSubstr("a campaign of its own"));
}

TEST_F(Night, WrongFlagsAreNamed) {
    for (const char* shard : {"0/2", "3/2", "2", "1/2/3", "a/b", ""})
        EXPECT_THAT(pmc({"fuzz", "--shard", shard}).err, HasSubstr("--shard")) << shard;
    EXPECT_THAT(pmc({"fuzz", "--fail-on", "old"}).err, HasSubstr("any or new"));
}

}  // namespace
}  // namespace pmc::tests
