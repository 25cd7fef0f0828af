// The smaller commands and flags, and what each command says about a wrong call. Most tests use
// IMP, whose programs are the quickest to generate and shrink.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "support/text/text.hpp"
#include "tests/cli/pmc.hpp"

namespace pmc::tests {
namespace {

using ::testing::AllOf;
using ::testing::ContainsRegex;
using ::testing::HasSubstr;
using ::testing::MatchesRegex;
using ::testing::Not;
using ::testing::StartsWith;

class CommandLine : public ::testing::Test, protected Desk {
  protected:
    using Json = nlohmann::json;

    /// `native+at-most-is-less` gets less.imp wrong.
    CommandLine() {
        write("three.c", "int main() { return 3; }");
        write("less.imp", "idle := 5;\nif 1 <= 1 then x := 1 else x := 2\n");
    }

    /// What a script prints on a terminal, from both of its streams.
    [[nodiscard]] std::string on_terminal(const std::string& script) const {
        return shell("TERM=xterm NO_COLOR= script -qc " + shell_word(script) + " /dev/null").out;
    }
};

TEST_F(CommandLine, HelpListsTheCommandsAndEachHasItsOwn) {
    const Ran help = pmc({"--help"});
    EXPECT_EQ(help.status, 0);
    EXPECT_EQ(pmc({"help"}).out, help.out);
    const Ran bare = pmc({});
    EXPECT_EQ(bare.status, 2);
    EXPECT_EQ(bare.err, help.out);
    for (const std::string command : {"diff", "fuzz", "grade", "run", "explain", "cc", "shrink",
                                      "replay", "merge", "gen", "faults", "doctor"}) {
        EXPECT_THAT(help.out, HasSubstr("\n  " + command + " "));
        const Ran own = pmc({"help", command});
        EXPECT_EQ(own.status, 0) << command;
        EXPECT_THAT(own.out, HasSubstr("Usage: pmc " + command));
    }
}

TEST_F(CommandLine, BothProgramsGiveTheVersion) {
    const std::string version = pmc({"--version"}).out;
    EXPECT_THAT(version, MatchesRegex("pmc [0-9]+\\.[0-9]+\\.[0-9]+\n"));
    EXPECT_EQ(pmc_diff({"--version"}).out, version);
}

TEST_F(CommandLine, AWrongCallGivesStatusTwoAndItsCause) {
    write("empty/.keep", "");
    write("damaged/grades.json", "{");
    for (const auto& [call, cause] : std::vector<std::pair<std::string, std::string>>{
             {"run three.c --bogus", "--bogus (see `pmc run --help`)"},
             {"run three.c --fuel 0", "--fuel takes a whole number from 1"},
             {"run three.c --language cobol", "no language 'cobol': use pmc, imp"},
             {"run three.c --behaviour 2", "there is no behaviour 2: the program has 1"},
             {"explain qqqqqqqq", "no rule 'qqqqqqqq': `pmc explain` lists them all"},
             {"cc three.c -S --translate", "not both"},
             {"cc three.c -o empty", "cannot write 'empty': it is a folder"},
             {"cc three.c -o nowhere/three", "there is no such folder"},
             {"cc three.c --fault nope", "no fault 'nope'"},
             {"faults --only nope", "no fault 'nope'"},
             {"gen --count 2", "--count needs --out"},
             {"shrink three.c -b native -b tcc", "shrink takes one --backend"},
             {"replay", "name the folder to replay"},
             {"fuzz --jobs 0", "--jobs takes a whole number from 1 to 1024"},
             {"fuzz --time 0s", "--time takes a duration"},
             {"fuzz --time 5weeks", "--time takes a duration"},
             {"fuzz --shard 1/100001", "at most 100000 shards"},
             {"merge empty", "merge needs --out"},
             {"merge empty --out all", "'empty' holds no report.json"},
             {"merge three.c --out all", "'three.c' is no folder"},
             {"merge damaged --out all", "'damaged/grades.json' is damaged"},
             {"grade --out marks", "grade needs a submission"},
             {"grade native", "grade needs --out"},
             {"grade native --out marks --split --no-split", "not both"},
             {"grade empty --out . --language imp", "--out must not hold the submission 'empty'"},
             {"grade native --out damaged --language imp --feature loops",
              "Remove it, or give --out another folder"}}) {
        const Ran ran = shell("pmc " + call);
        EXPECT_EQ(ran.status, 2) << call;
        EXPECT_THAT(ran.err, HasSubstr(cause)) << call;
        EXPECT_EQ(ran.out, "") << call;
    }
    EXPECT_EQ(shell("ls").out, "damaged\nempty\nless.imp\nthree.c\n");
}

TEST_F(CommandLine, FaultsListsOneToALineAndOnlyThoseAskedFor) {
    const std::size_t count = Json::parse(pmc({"faults", "--json"}).out).at("faults").size();
    EXPECT_EQ(lines_of(pmc({"faults"}).out).size(), count);
    EXPECT_THAT(shell("pmc faults --language imp --only at-most-is-less").out,
                MatchesRegex("at-most-is-less +<= is compiled as <\n"));
}

TEST_F(CommandLine, FaultsScoreFindsAFaultAndShrinksItsCase) {
    const std::string call =
        "pmc faults --score --language imp --only at-most-is-less --seed 1 --time 2m -j1";
    EXPECT_THAT(shell(call).out,
                AllOf(ContainsRegex("\nat-most-is-less +[0-9]+ +[0-9.]+ +[0-9]+  [a-z]+\n"),
                      HasSubstr("mutation score: 1 of 1 with seed 1")));

    const Json score = Json::parse(shell(call + " --json").out);
    EXPECT_EQ(score.at("found"), 1);
    EXPECT_EQ(score.at("total"), 1);
    const Json& fault = score.at("faults").at(0);
    EXPECT_EQ(score.at("median_tokens"), fault.at("tokens"));
    EXPECT_LT(fault.at("tokens"), 30);
    write("found.imp", fault.at("program").get<std::string>());
    EXPECT_EQ(pmc_diff({"found.imp", "-b", "native+at-most-is-less"}).status, 1);
}

TEST_F(CommandLine, ExplainListsTheRulesAndHasAPageForEach) {
    const std::string list = pmc({"explain", "--language", "imp"}).out;
    EXPECT_THAT(list, ContainsRegex("\nCEVAL-SKIP +st, skip ↪ st\n"));
    for (const std::string_view line : lines_of(list)) {
        const std::string rule(line.substr(0, line.find(' ')));
        EXPECT_THAT(pmc({"explain", rule, "--language", "imp"}).out, HasSubstr("─ " + rule + "\n"));
    }
}

TEST_F(CommandLine, ExplainNamesRelatedRulesAndADialectThatLacksTheRule) {
    EXPECT_THAT(pmc({"explain", "TRY^s", "--dialect", "cmm"}).out,
                AllOf(HasSubstr("No program of the dialect cmm uses it."),
                      ContainsRegex("See also: .*TRY\\^nil")));
    EXPECT_THAT(pmc({"explain", "TRY^s"}).out, Not(HasSubstr("No program")));
}

TEST_F(CommandLine, CcWritesAssemblyThatAssembles) {
    EXPECT_EQ(shell("pmc cc three.c -S && gcc -no-pie three.s -o three && ./three").status, 3);
    EXPECT_EQ(pmc({"cc", "three.c", "-S", "-o", "-"}).out, read("three.s"));
    EXPECT_FALSE(exists(*this / "-"));
}

TEST_F(CommandLine, CcTranslatesToAProgramWithTheSameResult) {
    EXPECT_EQ(shell("pmc cc three.c --translate -o t.c && tcc -w t.c -o t && ./t").status, 3);
    EXPECT_EQ(pmc({"cc", "three.c", "--translate"}).out, read("t.c"));
    EXPECT_EQ(shell("pmc cc less.imp --translate > less.c && pmc run less.c").out,
              "idle = 5\nx = 1\n");
}

TEST_F(CommandLine, DashesProtectTheNameOfAFile) {
    write("-x.c", "int main(int argc, char** argv) { return argc; }");
    EXPECT_EQ(pmc({"run", "--", "-x.c", "--", "a", "b"}).status, 3);
}

TEST_F(CommandLine, RunGivesADerivationAsAFlatList) {
    const Json ran = Json::parse(pmc({"run", "three.c", "--json", "--depth", "1"}).out);
    EXPECT_EQ(ran.at("derivation").at("truncated"), false);
    const Json& judgements = ran.at("derivation").at("judgements");
    EXPECT_EQ(judgements.at(0).at("rule"), "PROG");
    EXPECT_EQ(judgements.at(0).at("value"), "3");
    EXPECT_EQ(judgements.back().at("depth"), 1);
    EXPECT_EQ(judgements.back().at("cut"), true);
}

TEST_F(CommandLine, RunFollowsTheScheduleOfTheChosenBehaviour) {
    const std::string file = PMC_SOURCE_DIR "/corpus/cases/clight/store-buffering.clight";
    const Ran first = pmc({"run", file, "--behaviour", "1"});
    EXPECT_THAT(first.out, AllOf(StartsWith("0\n0\n"), HasSubstr("UNBUFFER")));
    EXPECT_THAT(first.err, HasSubstr("4 behaviours are allowed, and this run has number 1"));
    EXPECT_THAT(pmc({"run", file, "--behaviour", "4"}).out, StartsWith("1\n1\n"));
}

TEST_F(CommandLine, DiffGivesEachFileItsVerdictInJson) {
    write("right.imp", "x := 1\n");
    write("broken.imp", "x := 1;\n:=\n");
    const Ran ran = shell(
        "pmc-diff less.imp right.imp broken.imp gone.imp -b native+at-most-is-less -j1 --shrink "
        "--json");
    EXPECT_EQ(ran.status, 1);
    const Json files = Json::parse(ran.out).at("files");
    ASSERT_EQ(files.size(), 4U);
    EXPECT_EQ(files[0].at("verdict"), "mismatch");
    const Json& backend = files[0].at("backends").at(0);
    EXPECT_EQ(backend.at("blamed"), true);
    EXPECT_EQ(backend.at("kind"), "stdout");
    EXPECT_EQ(backend.at("stdout"), "idle = 5\nx = 2\n");
    EXPECT_THAT(backend.at("difference").get<std::string>(), HasSubstr("line 2, column 5"));
    EXPECT_THAT(backend.at("shrunk").get<std::string>(),
                AllOf(HasSubstr("<="), Not(HasSubstr("idle"))));
    EXPECT_EQ(files[1].at("verdict"), "agree");
    EXPECT_EQ(files[2].at("verdict"), "error");
    EXPECT_EQ(files[2].at("oracle").at("line"), 2);
    EXPECT_THAT(files[3].at("reason").get<std::string>(), HasSubstr("cannot read 'gone.imp'"));
}

TEST_F(CommandLine, DiffGivesEveryFileTheSameInput) {
    write("first.c", "int main() { return getchar(); }");
    write("second.c", "int main() { return getchar() + 1; }");
    EXPECT_EQ(pmc_diff({"first.c", "second.c"}, "A").out,
              "OK first.c: native agrees with the oracle (exit 65)\n"
              "OK second.c: native agrees with the oracle (exit 66)\n");
}

TEST_F(CommandLine, DiffShowsTheEndsOfALongCallStack) {
    write("deep.c", "int f(int n) { return n ? f(n - 1) : 1 / n; }\nint main() { return f(20); }");
    EXPECT_THAT(pmc_diff({"deep.c"}).out,
                AllOf(HasSubstr("... 16 more calls\n"), HasSubstr("deep.c:2:21\n    main\n")));
}

TEST_F(CommandLine, ShrinkPrintsTheCaseAndRefusesAnUndefinedProgram) {
    const Ran ran = shell("pmc shrink less.imp -b native+at-most-is-less -j1");
    EXPECT_EQ(ran.status, 1);
    EXPECT_THAT(ran.out, AllOf(StartsWith("// expect: "), Not(HasSubstr("idle"))));
    EXPECT_THAT(ran.err, StartsWith("MISMATCH less.imp"));

    write("undefined.c", "int main() { return 1 / 0; }");
    const Ran refused = pmc({"shrink", "undefined.c"});
    EXPECT_EQ(refused.status, 2);
    EXPECT_THAT(refused.err, HasSubstr("There is no mismatch to shrink."));
}

TEST_F(CommandLine, ReplayNamesOnlyTheFirstFewFilesThatItSkips) {
    write("cases/p.imp", "x := 1\n");
    for (const char* name : {"a", "b", "c", "d", "e", "f"})
        write(Path("cases") / name += ".txt", "notes");
    EXPECT_THAT(pmc({"replay", "cases"}).err,
                AllOf(HasSubstr("skipped 6 files"), HasSubstr("cases/e.txt, ...\n")));
}

TEST_F(CommandLine, GenWritesSuitesThatRunInOtherLanguages) {
    for (const std::string language : {"imp", "while", "c0"}) {
        const Ran ran =
            shell(fmt::format("pmc gen --seed 1 --count 2 --language {0} --out {0} && {0}/run.sh "
                              "'pmc cc {{src}} -o {{exe}}'",
                              language));
        EXPECT_EQ(ran.out, "2 passed, 0 failed\n") << language << ran.err;
        EXPECT_EQ(pmc({"replay", language, "--language", language, "-j1"}).out, ran.out);
    }
}

TEST_F(CommandLine, FuzzKeepsItsFindingsWithoutOutAndGenMakesTheirOriginsAgain) {
    const Ran ran =
        shell("pmc fuzz --language imp -b native+at-most-is-less --seed 1 --count 40 -j1");
    ASSERT_EQ(ran.status, 1) << ran.err;
    EXPECT_THAT(ran.err, AllOf(StartsWith("seed 1, dialect imp, 1 job\n"),
                               HasSubstr("on native+at-most-is-less; shrinking it\n"),
                               HasSubstr("\nnew finding pmc-out/corpus/")));
    EXPECT_EQ(pmc({"replay", "-b", "native+at-most-is-less"}).status, 1);

    const Json origin = Json::parse(read("pmc-out/report.json")).at("findings").at(0).at("origin");
    write("origin.imp", pmc({"gen", "--language", "imp", "--seed", origin.at("seed").dump(),
                             "--number", origin.at("number").dump(), "--avoid", origin.at("avoid")})
                            .out);
    EXPECT_EQ(pmc_diff({"origin.imp", "-b", "native+at-most-is-less"}).status, 1);
}

TEST_F(CommandLine, FuzzTakesATimeInAnyUnit) {
    for (const auto& [time, seconds] :
         {std::pair("250ms", 0.25), std::pair("90", 90.0), std::pair("1.5m", 90.0),
          std::pair("2 min", 120.0), std::pair("8h", 28800.0), std::pair("1d", 86400.0)}) {
        const Ran ran =
            pmc({"fuzz", "--language", "imp", "--count", "0", "--time", time, "--json"});
        EXPECT_EQ(Json::parse(ran.out).at("limits").at("seconds"), seconds) << time;
    }
}

TEST_F(CommandLine, FuzzLogsItsProgressWhereThereIsNoTerminal) {
    // The first line comes after five seconds, which pmc spends stopped.
    const Ran ran = shell(R"(pmc fuzz --language imp -j1 --time 1h --out night 2> log &
        until grep -qs '^  "programs": [1-9]' night/report.json; do sleep 0.02; done
        kill -STOP $!; sleep 5; kill -CONT $!
        until grep -q lines/s log; do sleep 0.02; done
        kill $!; wait $!)");
    EXPECT_EQ(ran.status, 0);
    EXPECT_THAT(read("log"), ContainsRegex("\n[0-9,]+ programs? and [0-9,]+ lines in [0-9.]+ s "
                                           "\\([0-9,]+ lines/s\\), 0 findings\n"));
}

TEST_F(CommandLine, GradeListsTheChecksWithWeightsAndWaivers) {
    write("course.json", R"({"version": 1, "language": "c0", "weights": {"loops": 2.5},
                             "waive": ["loops/never"]})");
    const Ran ran = shell("pmc grade --list --config course.json --language imp --feature loops");
    EXPECT_EQ(ran.status, 0);
    EXPECT_THAT(ran.out, MatchesRegex("loops, weight 2.5: while\n"
                                      "  loops/turns +3 tests [^\n]*\\[CEVAL-WHILE-T\\]\n"
                                      "  loops/never [^\n]*\\(waived\\)\n"));
}

TEST_F(CommandLine, GradeShowsABarOnATerminalAndACommandThatRepeatsTheBug) {
    const std::string screen =
        on_terminal("pmc grade native+loop-turns-once --language imp --feature loops -j1 --out o");
    EXPECT_THAT(screen, AllOf(HasSubstr("]  50%  0 of 1 graded"), HasSubstr("\033[1;31mfailed")));
    const std::string command = "pmc diff --backend native+loop-turns-once bug-1.imp";
    EXPECT_THAT(screen, HasSubstr(command));
    EXPECT_EQ(shell("cd o/students/native+loop-turns-once && " + command).status, 1);
}

}  // namespace
}  // namespace pmc::tests
