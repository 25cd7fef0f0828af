// `pmc grade` and `pmc gen --out`, on mock submissions. Few features are graded, to keep it quick.

#include <fmt/format.h>
#include <gmock/gmock.h>
#include <unistd.h>

#include <map>
#include <nlohmann/json.hpp>

#include "tests/cli/pmc.hpp"

namespace pmc::tests {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

constexpr const char* hostile_name = "=1+1 <img src=x> \"é\" #%";

class Classroom : public ::testing::Test, protected Desk {
  protected:
    using Grades = std::map<std::string, nlohmann::json>;

    void script(const Path& name, const std::string& body) const {
        write(name, "#!/bin/sh\n" + body + "\n");
        std::filesystem::permissions(*this / name, std::filesystem::perms::owner_all);
    }

    static std::string cc(const std::string& flags = "") {
        return "exec " PMC_BINARY_DIR "/pmc cc " + flags + " \"$1\"";
    }

    void hand_in(const Path& folder, const std::string& compiler,
                 const std::string& build = "cp source mcc && chmod +x mcc") const {
        write(folder / "source", "#!/bin/sh\n" + compiler + "\n");
        write(folder / "Makefile", "mcc:\n\t" + build + "\n");
    }

    static Grades by_name(const std::string& text) {
        Grades grades;
        const auto report = nlohmann::json::parse(text);
        for (const auto& grade : report["submissions"]) grades[grade["name"]] = grade;
        return grades;
    }

    [[nodiscard]] bool has_sandbox() const {
        return run({"sh", "-c", "bwrap --unshare-all --ro-bind / / --proc /proc true"}).status == 0;
    }

    /// Of the smallest dialect, on the feature that `main-returns-zero` fails.
    [[nodiscard]] Ran grade(const std::string& words) const {
        return shell("pmc grade --dialect cmm --feature exit --json " + words +
                     (has_sandbox() ? "" : " --no-sandbox"));
    }
};

TEST_F(Classroom, GradesEveryKindOfSubmissionAndThenResumes) {
    hand_in("class/good", cc());
    hand_in("packed/zipped/src", cc("--fault main-returns-zero"));
    hand_in("packed/tarred", cc(), "cp source other && chmod +x other && false");
    ASSERT_EQ(shell("cd packed && tar czf ../class/tarred.tgz tarred && cmake -E tar cf "
                    "../class/zipped.zip --format=zip zipped")
                  .status,
              0);
    hand_in("class/unbuilt", "", "echo 'line 3: syntax error' >&2; exit 2");
    hand_in("class/flooding-build", "", "yes");
    hand_in("class/linked", "", "ln -s /bin/true mcc");
    script("class/flooding/mcc", "yes");
    write("class/broken.zip", "PK is not enough");
    write("class/notes.pdf", "%PDF");

    const Ran first = grade("class/* --out class/out");
    ASSERT_EQ(first.status, 0) << first.err;
    Grades grades = by_name(first.out);
    EXPECT_EQ(grades["good"]["score"], 100);
    EXPECT_EQ(grades["tarred"]["score"], 100);
    EXPECT_EQ(grades["zipped"]["score"], 66.6);
    for (const auto& [name, cause] :
         {std::pair("unbuilt", "line 3: syntax error"),
          std::pair("flooding-build", "too much output"), std::pair("linked", "no compiler"),
          std::pair("flooding", "smallest program"), std::pair("broken", "cannot be unpacked"),
          std::pair("notes.pdf", "no executable")}) {
        EXPECT_EQ(grades[name]["score"], 0) << name;
        EXPECT_THAT(grades[name]["trouble"].get<std::string>(), HasSubstr(cause));
    }
    EXPECT_FALSE(exists(*this / "class/good/mcc"));

    // Both commands of a finding show it, from the student's own folder.
    const auto bug = grades["zipped"]["findings"].at(0);
    EXPECT_EQ(bug["kind"], "status");
    const std::string start = "cp " + bug["file"].get<std::string>() +
                              " packed/zipped/src && cd packed/zipped/src && make >/dev/null && ";
    EXPECT_EQ(shell(start + bug["command"].get<std::string>()).status, 1);
    EXPECT_EQ(shell(start + "eval \"$(sed -n 's|^// run: ||p' bug-1.c)\"").status, 0);
    EXPECT_THAT(read(bug["file"].get<std::string>()), Not(HasSubstr("expect: exit 0")));

    hand_in("class/unbuilt", cc());
    const Ran second = grade("class/* --out class/out");
    EXPECT_THAT(second.err, HasSubstr("zipped: 66.6 (kept from an earlier run)"));
    EXPECT_THAT(second.err, HasSubstr("unbuilt: 100.0\n"));
    EXPECT_EQ(by_name(second.out)["zipped"], grades["zipped"]);
    EXPECT_EQ(by_name(second.out).size(), grades.size());
}

TEST_F(Classroom, GivesWhatHangsASecondTryAndThenGoesOn) {
    hand_in("class/build", "", "sleep 1000");
    script("class/compiler/mcc", "sleep 1000");
    write("course.json", R"({"version": 1, "build_seconds": 0.2, "compile_seconds": 0.1})");
    const Ran ran = grade("class/build class/compiler/mcc native --config course.json --out out");
    ASSERT_EQ(ran.status, 0) << ran.err;
    Grades grades = by_name(ran.out);
    for (const char* name : {"build", "compiler"})
        EXPECT_THAT(grades[name]["trouble"].get<std::string>(), HasSubstr("ran out of time"));
    EXPECT_GE(grades["build"]["seconds"], 0.8);
    EXPECT_EQ(grades["native"]["score"], 100);
}

TEST_F(Classroom, KeepsTheClassTheConfigAndTheReportsOutOfSight) {
    if (!has_sandbox()) GTEST_SKIP() << "user namespaces are unavailable";
    // It fails to build or to compile, so that it is also tried with the wider view.
    const std::string look =
        "cd " + path().string() +
        "; cat class/other/source class/unlisted/source course.json "
        "out/grades.json home/notes; touch class/other/mark mark; echo loo''ked; exit 1";
    hand_in("class/in-build", "", look);
    hand_in("class/in-compiler", look);
    hand_in("class/other", "echo SECRET");
    hand_in("class/unlisted", "echo SECRET");
    write("home/notes", "SECRET");
    write("course.json", R"({"version": 1} // SECRET)");
    Grades grades = by_name(shell("HOME=$PWD/home pmc grade class/in-* class/other --dialect cmm "
                                  "--feature exit --config course.json --out out --json")
                                .out);
    for (const char* name : {"in-build", "in-compiler"}) {
        const std::string said = grades[name]["trouble"];
        EXPECT_THAT(said, HasSubstr("looked"));
        EXPECT_THAT(said, Not(::testing::AnyOf(HasSubstr("SECRET"), HasSubstr("pmc_grades"))));
    }
    EXPECT_FALSE(exists(*this / "class/other/mark") || exists(*this / "mark"));
}

TEST_F(Classroom, NeedsAFlagWhereThereIsNoSandbox) {
    script("bin/bwrap", "echo 'bwrap: No permissions to create new namespace' >&2; exit 1");
    script("ann/mcc", cc());
    const std::string command =
        "PATH=$PWD/bin:$PATH pmc grade ann/mcc --dialect cmm --feature exit --out out";
    const Ran refused = shell(command);
    EXPECT_EQ(refused.status, 2);
    EXPECT_THAT(refused.err, HasSubstr("--no-sandbox"));
    EXPECT_THAT(shell(command + " --no-sandbox").out, HasSubstr("ann  100.0"));
}

TEST_F(Classroom, LeavesNothingBehindAfterAnInterrupt) {
    hand_in("slow", "", "touch started; sleep 987.654");
    const Ran ran =
        shell(std::string("mkdir tmp; TMPDIR=$PWD/tmp pmc grade native slow --dialect cmm "
                          "--feature exit --out out -j1 ") +
              (has_sandbox() ? "" : "--no-sandbox") + R"( & pmc=$!
        until [ -e tmp/*/submission/started ]; do kill -0 $pmc || exit 1; sleep 0.05; done
        kill -INT $pmc; wait $pmc; echo "status $?"
        ls -A tmp; cat /proc/[0-9]*/cmdline 2>/dev/null | tr '\0' _ | grep -o 'sleep_987[.]654')");
    EXPECT_EQ(ran.out, "status 130\n") << ran.err;
    EXPECT_EQ(by_name(read("out/grades.json")).at("native")["score"], 100);
    EXPECT_THAT(read("out/index.html"), HasSubstr("no score yet for slow"));
}

TEST_F(Classroom, FollowsWeightsWaiversAndOwnTests) {
    write("course/course.json",
          "\xEF\xBB\xBF"
          R"({
        "version": 1, "dialect": "cmm", // the base course
        "weights": {"ours": 3}, "waive": ["exit/return"], "tests": {"ours": "tests"}})");
    write("course/tests/status.c", "int main() { return 3; }");
    write("course/tests/output.c",
          "// expect: exit 0\n// stdin: \"a\"\nint main() { putchar(getchar()); return 0; }");
    write("course/tests/undefined.c", "int main() { return 1 / 0; }");
    const Ran ran =
        grade("native+main-returns-zero --feature ours --config course/course.json --out out");
    EXPECT_THAT(ran.err, HasSubstr("ours/undefined.c is left out: its outcome is undefined"));
    const auto graded = by_name(ran.out).at("native+main-returns-zero");
    EXPECT_EQ(graded["features"][0]["checks"][0]["status"], "waived");
    EXPECT_EQ(graded["score"], 62.5);
}

TEST_F(Classroom, WaivesARuleInTheChecksThatAreAboutIt) {
    write("course.json", R"({"version": 1, "waive": ["TRY^s"]})");
    const Ran ran = shell(
        "pmc grade native+finally-after-handler-throws --dialect cmm-exceptions "
        "--feature finally --config course.json --out out --json");
    const auto graded = by_name(ran.out).begin()->second;
    EXPECT_EQ(graded["score"], 100);
    EXPECT_EQ(graded["features"][0]["status"], "passed");
    EXPECT_TRUE(graded["findings"].empty());
}

TEST_F(Classroom, NamesWhatIsWrongWithACall) {
    for (const auto& [config, cause] :
         {std::pair(R"({"version": 2})", "upgrade pmc"), std::pair("{}", R"("version": 1)"),
          std::pair("{\n\"version\": 1,}", "line 2"),
          std::pair(R"({"version": 1, "wieghts": {}})", R"(no setting "wieghts")"),
          std::pair(R"({"version": 1, "weights": {"exit": -1}})", R"("exit" takes a number)"),
          std::pair(R"({"version": 1, "seed": 1, "seed": 2})", "given twice"),
          std::pair(R"({"version": 1, "weights": {"switch": 1}})", "no feature 'switch'"),
          std::pair(R"({"version": 1, "waive": ["ADDD"]})", "cannot waive 'ADDD'")}) {
        write("course.json", config);
        const Ran ran = grade("native --config course.json --out out");
        EXPECT_EQ(ran.status, 2) << config;
        EXPECT_THAT(ran.err, HasSubstr(cause));
    }
    EXPECT_THAT(grade("./missing --out out").err, HasSubstr("'./missing' does not exist"));
    EXPECT_FALSE(exists(*this / "out"));
    write("site/index.html", "mine");
    EXPECT_THAT(grade("native --out site").err, HasSubstr("is not from `pmc grade`"));
    EXPECT_EQ(read("site/index.html"), "mine");
}

TEST_F(Classroom, MergesShardsAndNamesAMissingOne) {
    for (const std::string shard : {"1", "2"})
        ASSERT_EQ(grade(fmt::format("native native+main-returns-zero gcc --out s{0} --shard {0}/2",
                                    shard))
                      .status,
                  0);
    const Ran partial = pmc({"merge", "s1", "--out", "all"});
    EXPECT_EQ(partial.status, 2);
    EXPECT_THAT(partial.err, HasSubstr("shard 2/2 is missing"));

    const Ran whole = pmc({"merge", "s1", "s2", "--out", "all", "--json"});
    EXPECT_EQ(whole.status, 0) << whole.err;
    Grades grades = by_name(whole.out);
    EXPECT_EQ(grades["gcc"]["score"], 100);
    EXPECT_EQ(grades["native"]["score"], 100);
    const std::string bug = "/students/native+main-returns-zero/bug-1.c";
    EXPECT_EQ(grades["native+main-returns-zero"]["findings"][0]["file"], "all" + bug);
    EXPECT_EQ(read("all" + bug), read("s1" + bug));
}

TEST_F(Classroom, KeepsNamesAndOutputAsTextInEveryReport) {
    script(
        Path("class") / hostile_name / "mcc",
        R"(grep -q exit "$1" && { printf 'error: </pre><script>\033]0;x\007\357\277\277\n'; exit 1; })"
        "\n" +
            cc());
    const Ran ran =
        shell(std::string("pmc grade class/*/mcc --dialect cmm --feature exit --out out") +
              (has_sandbox() ? "" : " --no-sandbox"));
    ASSERT_EQ(ran.status, 0) << ran.err;
    EXPECT_THAT(ran.out + ran.err, Not(HasSubstr("\033")));
    EXPECT_THAT(read("out/grades.csv"),
                HasSubstr("\r\n\"'=1+1 <img src=x> \"\"é\"\" #%\",66.6,graded,1,66.7,"));
    pmc({"fuzz", "--backend", "native+main-returns-zero", "--count", "20", "--seed", "1", "--out",
         "<img>"});

    const auto chromium = find_on_path("chromium");
    if (!chromium) GTEST_SKIP() << "chromium is not installed";
    // One start of the browser loads them all, each in a narrow frame, and follows a link.
    write(
        "probe.html",
        R"html(<body><iframe src="out/index.html"></iframe><iframe src="%3Cimg%3E/report.html"></iframe>
<iframe src="out/junit.xml"></iframe><style>iframe { width: 400px }</style><script>
const say = text => document.body.append(`[${text}]`);
const check = page => say(`${page.title}: ${page.querySelectorAll('img, script').length} injected, ` +
    `${page.documentElement.scrollWidth > 400 ? 'overflows' : 'fits'}, ${page.querySelectorAll('.card').length} cards`);
onload = () => {
    const [roll, campaign, junit] = [...document.querySelectorAll('iframe')].map(frame => frame.contentDocument);
    check(roll);
    check(campaign);
    say(`${campaign.querySelectorAll('svg circle').length} dots, rules ${campaign.querySelectorAll('.rules div').length > 50}`);
    say(`junit: ${junit.querySelectorAll('parsererror').length} errors, ${junit.querySelectorAll('failure').length} failures`);
    const frame = document.createElement('iframe');
    frame.src = roll.querySelector('.matrix tbody a').href;
    frame.onload = () => { check(frame.contentDocument); say(frame.contentDocument.body.innerText.includes('</pre><script>') ? 'log shown' : 'log lost'); };
    document.body.append(frame);
};
</script>)html");
    Words words{*chromium,
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--allow-file-access-from-files",
                "--virtual-time-budget=10000",
                "--dump-dom",
                "--user-data-dir=" + (*this / "profile").string(),
                "file://" + (*this / "probe.html").string()};
    if (geteuid() == 0) words.emplace_back("--no-sandbox");
    const Ran browser = run(words);
    for (const char* line :
         {"[Class report: 0 injected, fits, 0 cards]",
          "[Campaign: MISMATCH: 0 injected, fits, 1 cards]", "[1 dots, rules true]",
          "[junit: 0 errors, 1 failures]",
          "[=1+1 &lt;img src=x&gt; \"é\" #%: 0 injected, fits, 1 cards]", "[log shown]"}) {
        EXPECT_THAT(browser.out, HasSubstr(line));
    }
}

TEST_F(Classroom, TheExampleAutograderWritesGradescopesResults) {
    hand_in("submission", "exit 1");
    make_directories(*this / "results");
    script("bin/pmc", "exec " PMC_BINARY_DIR "/pmc \"$@\" --feature output --feature exit");
    const std::string command =
        "AUTOGRADER=$PWD PATH=$PWD/bin:$PATH " PMC_SOURCE_DIR "/examples/gradescope/run_autograder";
    if (geteuid() == 0 && !has_sandbox())
        GTEST_SKIP() << "another user cannot reach this build of pmc";
    ASSERT_EQ(shell("cp -r " PMC_SOURCE_DIR "/examples/gradescope source && " + command).status, 0);
    EXPECT_EQ(nlohmann::json::parse(read("results/results.json"))["score"], 0);

    hand_in("submission", cc("--fault main-returns-zero"));
    ASSERT_EQ(shell(command).status, 0);
    const auto results = nlohmann::json::parse(read("results/results.json"));
    double points = 0;
    for (const auto& test : results["tests"]) points += test["score"].get<double>();
    EXPECT_LT(results["score"], 100);
    EXPECT_NEAR(points, results["score"].get<double>(), 0.2);
    EXPECT_THAT(results["tests"][1]["output"].get<std::string>(),
                HasSubstr("main always returned 0"));
}

TEST_F(Classroom, AHandedOutSuiteRunsWithoutPmc) {
    ASSERT_EQ(pmc({"gen", "--seed", "3", "--count", "4", "--out", "the suite"}).status, 0);
    script("my cc", cc());
    script("only-assembly", "exec " PMC_BINARY_DIR "/pmc cc -S \"$1\" -o prog.s");
    script("chatty", "echo 'int main() { puts(\"hi\"); }' | gcc -w -std=gnu89 -x c - -o prog");
    for (const char* compiler :
         {"./my cc", "./only-assembly", PMC_BINARY_DIR "/pmc cc '{src}' -o {exe}",
          PMC_BINARY_DIR "/pmc run {src}"}) {
        const Ran ran = run({"the suite/run.sh", compiler});
        EXPECT_EQ(ran.out, "4 passed, 0 failed\n") << compiler;
        EXPECT_EQ(ran.status, 0);
    }
    for (const char* compiler : {"./chatty", "/bin/true"}) {
        const Ran ran = run({"the suite/run.sh", compiler});
        EXPECT_THAT(ran.out, HasSubstr("0 passed, 4 failed")) << compiler;
        EXPECT_EQ(ran.status, 1);
    }
    EXPECT_EQ(run({"the suite/run.sh", "./missing"}).status, 2);
}

}  // namespace
}  // namespace pmc::tests
