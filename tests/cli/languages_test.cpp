#include <gmock/gmock.h>

#include <csignal>
#include <nlohmann/json.hpp>

#include "tests/cli/pmc.hpp"

namespace pmc::tests {
namespace {

using ::testing::HasSubstr;

struct Example {
    const char* language;
    const char* dialect;
    const char* fault;
    const char* telling_rule;
};
void PrintTo(const Example& example, std::ostream* stream) { *stream << example.language; }

class OtherLanguage : public testing::TestWithParam<Example> {};

TEST_P(OtherLanguage, AFaultIsFoundShrunkStoredAndReplayed) {
    const Example& example = GetParam();
    const Desk desk;
    const std::string faulty = std::string("native+") + example.fault;
    const Ran ran = desk.pmc({"fuzz", "--language", example.language, "--dialect", example.dialect,
                              "-b", faulty, "--seed", "1", "--count", "40", "--jobs", "1",
                              "--corpus", "cases", "--json"});
    ASSERT_EQ(ran.status, 1) << ran.err;
    const auto finding = nlohmann::json::parse(ran.out)["findings"][0];
    const std::string file = finding["file"];
    EXPECT_TRUE(finding.contains("pattern"));
    EXPECT_EQ(desk.pmc_diff({finding.at("twin"), "-b", faulty}).status, 0);
    const std::string stored = desk.read(file);
    EXPECT_THAT(stored, HasSubstr(example.telling_rule));
    EXPECT_LT(stored.size() - stored.find('\n', stored.find("// pmc-case")), 160U) << stored;
    EXPECT_EQ(desk.pmc({"replay", "cases", "-b", faulty}).status, 1);
    EXPECT_EQ(desk.pmc({"replay", "cases"}).status, 0);
    EXPECT_EQ(desk.pmc_diff({file, "-b", faulty}).status, 1);
    EXPECT_THAT(desk.pmc({"run", "--trace", file}).out, HasSubstr(example.telling_rule));
}

INSTANTIATE_TEST_SUITE_P(Loop, OtherLanguage,
                         testing::Values(Example{"imp", "imp", "at-most-is-less", "BEVAL-LE"},
                                         Example{"while", "while", "negative-is-false", "TRUE"},
                                         Example{"c0", "l2", "logical-shift", "BINOP-VALUE"},
                                         Example{"clight", "sequential", "no-fall-through",
                                                 "STEPSELECTSWITCH"}),
                         testing::PrintToStringParamName());

void write_script(const Desk& desk, const Path& name, const std::string& text) {
    desk.write(name, "#!/bin/sh\n" + text);
    std::filesystem::permissions(desk / name, std::filesystem::perms::owner_all);
}

TEST(C0Course, ACompilerIsCalledAsTheCourseDoesAndMustRefuse) {
    const Desk desk;
    write_script(desk, "lax/bin/c0c", R"([ "$1" = -ex86-64 ] || exit 2
printf '.globl _c0_main\n_c0_main: movl $0, %%eax\nret\n' > "$2.s")");
    desk.write("zero.l3", "int main() { return 0; }\n");
    desk.write("unset.l3", "//test error\nint main() { int x; return x; }\n");
    desk.write("trap.l3", "int main() { return 1 / 0; }\n");
    EXPECT_EQ(desk.pmc_diff({"zero.l3", "-b", "lax/bin/c0c"}).status, 0);
    EXPECT_EQ(desk.pmc_diff({"trap.l3", "-b", "lax/bin/c0c"}).status, 1);
    EXPECT_EQ(desk.pmc({"replay", "unset.l3", "-b", "lax/bin/c0c"}).status, 1);
    EXPECT_EQ(desk.pmc({"replay", "unset.l3"}).status, 0);
    EXPECT_EQ(desk.shell("pmc cc trap.l3 -o trap && exec ./trap").status, 128 + SIGFPE);
}

TEST(C0Course, CcPrintsTheHeaderAndTheRuntime) {
    const Desk desk;
    desk.write("word.l3", "//h0:typedef int word;\nint main() { word x = 420; return x; }\n");
    desk.write("unset.l3", "//test error\nint main() { fpt x; return x; }\n");
    EXPECT_EQ(desk.shell("pmc cc --header word.l3 -o h && cat h").out, "typedef int word;\n");
    EXPECT_THAT(desk.pmc({"cc", "--header", "unset.l3"}).out, HasSubstr("fpt fadd("));
    EXPECT_EQ(
        desk.shell("pmc cc -S word.l3 && pmc cc --runtime word.l3 | gcc word.s -xc - && ./a.out")
            .out,
        "420\n");
    EXPECT_EQ(desk.pmc({"cc", "--runtime", "word.imp"}).status, 2);
}

TEST(C0Course, ATypecheckTestIsCompiledAndNeverRun) {
    const Desk desk;
    write_script(desk, "picky/bin/c0c", R"(grep -q while "$2" && exit 1
printf '.globl _c0_main\n_c0_main: movl $0, %%eax\nret\n' > "$2.s")");
    desk.write("loop.l3", "//test typecheck\nint main() { while (true) {} return 0; }\n");
    desk.write("wrong.l3", "//test typecheck\nint main() { return true; }\n");
    EXPECT_EQ(desk.pmc({"replay", "loop.l3"}).out, "1 passed, 0 failed\n");
    EXPECT_EQ(desk.pmc({"replay", "loop.l3", "-b", "picky/bin/c0c"}).status, 1);
    EXPECT_EQ(desk.pmc({"replay", "wrong.l3"}).status, 1);
}

TEST(C0Course, ATestPastTheOraclesLimitsNeitherPassesNorFails) {
    const Desk desk;
    desk.write("deep.l3",
               "//test return 0\nint f(int n) { return n == 0 ? 0 : f(n - 1); }\nint main() { "
               "return f(2000000); }\n");
    const Ran ran = desk.pmc({"replay", "deep.l3"});
    EXPECT_EQ(ran.status, 0);
    EXPECT_THAT(ran.out, HasSubstr("0 passed, 0 failed, 1 without a verdict"));
}

TEST(Extension, PicksTheLanguageInCapitalsToo) {
    const Desk desk;
    desk.write("ONE.IMP", "x := 1\n");
    EXPECT_EQ(desk.pmc({"run", "ONE.IMP"}).out, "x = 1\n");
}

TEST(ImpCourse, AnInterpreterIsGivenTheProgramItself) {
    const Desk desk;
    write_script(desk, "naive", R"(sed 's/:=/=/' "$1")");
    desk.write("plain.imp", "y := 7\n");
    desk.write("sum.imp", "y := 3 + 4\n");
    EXPECT_EQ(desk.pmc_diff({"plain.imp", "-b", "./naive {src}"}).status, 0);
    EXPECT_EQ(desk.pmc_diff({"sum.imp", "-b", "./naive {src}"}).status, 1);
}

TEST(ClightCommands, JsonHoldsEveryBehaviourAndHowOftenItWasSeen) {
    using nlohmann::json;
    const Desk desk;
    const std::string file = PMC_SOURCE_DIR "/corpus/cases/clight/store-buffering.clight";
    const json run = json::parse(desk.pmc({"run", "--json", file}).out);
    EXPECT_EQ(run["behaviours"].size(), 4U);
    EXPECT_EQ(run["weak"], json::parse(R"([{"status": 0, "stdout": "0\n0\n"}])"));
    const json seen =
        json::parse(desk.pmc_diff({"--json", file}).out)["files"][0]["backends"][0]["seen"];
    int times = 0;
    for (const json& row : seen) times += row["times"].get<int>();
    EXPECT_EQ(seen.size(), 4U);
    EXPECT_GT(times, 0);

    desk.write("alone.clight", "int main(void) { print_int(7); return 3; }");
    EXPECT_EQ(json::parse(desk.pmc({"run", "--json", "alone.clight"}).out)["behaviours"],
              json::parse(R"([{"status": 3, "stdout": "7\n"}])"));
}

TEST(ClightCommands, ListBehavioursAndTakeAnyCCompiler) {
    const Desk desk;
    const std::string file = PMC_SOURCE_DIR "/corpus/cases/clight/store-buffering.clight";
    EXPECT_THAT(desk.pmc({"run", file}).err, HasSubstr("0 0  (sequential consistency forbids it)"));
    const Ran ran = desk.pmc_diff({file, "-b", "gcc -O1 {src} -o {exe}"});
    EXPECT_EQ(ran.status, 0) << ran.out << ran.err;
    EXPECT_THAT(ran.out, HasSubstr("seen under gcc -O1"));
    EXPECT_EQ(desk.pmc_diff({file, "-b", "gcc -D__asm__=@ {src} -o {exe}"}).out.find("MISMATCH"),
              std::string::npos);
}

}  // namespace
}  // namespace pmc::tests
