#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "tests/cli/pmc.hpp"

namespace pmc::tests {
namespace {

using ::testing::HasSubstr;

TEST(Replay, TheProjectsCorpusPasses) {
    const std::string cases = PMC_SOURCE_DIR "/corpus/cases";
    const Ran ran = Desk().pmc({"replay", cases, "--backend", "native", "--backend", "tcc"});
    EXPECT_EQ(ran.status, 0) << ran.out << ran.err;
}

TEST(Replay, FailsOnACaseThatExpectsSomethingElse) {
    const Desk desk;
    desk.write("cases/wrong.c", "// expect: exit 1\nint main() { return 2; }\n");
    const Ran ran = desk.pmc({"replay", "cases"});
    EXPECT_EQ(ran.status, 1);
    EXPECT_THAT(ran.out, HasSubstr("wrong.c"));
}

TEST(Loop, ACourseCompilersBugEndsAsACaseThatFailsByHand) {
    const Desk desk;
    desk.write("mcc",
               "#!/bin/sh\nexec " PMC_BINARY_DIR "/pmc cc --fault main-returns-zero \"$1\"\n");
    permissions(desk / "mcc", std::filesystem::perms::owner_all);
    const Ran fuzzed = desk.pmc({"fuzz", "--backend", "./mcc", "--seed", "1", "--count", "4",
                                 "--jobs", "1", "--corpus", "cases", "--json"});
    ASSERT_EQ(fuzzed.status, 1) << fuzzed.err;
    const std::string file = nlohmann::json::parse(fuzzed.out).at("findings").at(0).at("file");
    desk.write("p.c", desk.read(file));
    const Ran right = desk.pmc({"run", "p.c"});
    const Ran wrong = desk.shell("./mcc p.c && ./p");
    EXPECT_NE(std::pair(right.status, right.out), std::pair(wrong.status, wrong.out));
    EXPECT_EQ(desk.pmc({"replay", "cases", "--backend", "./mcc"}).status, 1);
    EXPECT_EQ(desk.pmc({"replay", "cases"}).status, 0);
}

TEST(Loop, ABugLikeAnInjectedFaultShrinksInFewCallsOfTheCompiler) {
    const Desk desk;
    desk.write("mcc", "#!/bin/sh\necho >>" + (desk / "calls").string() +
                          "\nexec " PMC_BINARY_DIR "/pmc cc --fault logic-gives-one \"$1\"\n");
    permissions(desk / "mcc", std::filesystem::perms::owner_all);
    desk.write("p.c", R"(int total;
        int shown(int n) {
            printf("%ld\n", n);
            return n;
        }
        int main() {
            int squares = malloc(40);
            for (int i = 0; i < 5; i++) {
                squares[i] = i * i;
                total += shown(squares[i] + 3);
                if (i == 3) shown(total && squares[i]);
            }
            return total;
        })");
    const Ran ran = desk.pmc(
        {"shrink", "p.c", "--backend", "./mcc", "--dialect", "pmc", "--jobs", "1", "--no-sandbox"});
    EXPECT_THAT(ran.out, HasSubstr("    return 1 && 2;\n")) << ran.err;
    EXPECT_LE(desk.read("calls").size(), 10U);
}

TEST(Loop, AShrunkCaseGetsATwinThatPassesAndIsNoCase) {
    const Desk desk;
    const std::string backend = "native+logic-gives-one";
    desk.write("p.c", "int main() { return 3 && 2; }");
    make_directories(desk / "cases");
    ASSERT_EQ(desk.pmc({"shrink", "p.c", "-b", backend, "-j1", "-o", "cases/s.c"}).status, 1);
    EXPECT_THAT(desk.read("cases/s.c"), ::testing::ContainsRegex("// pattern: <.*> && <"));
    EXPECT_EQ(desk.pmc_diff({"cases/.twins/s.c", "-b", backend}).status, 0);
    EXPECT_THAT(desk.pmc({"replay", "cases", "-b", backend}).out, HasSubstr("0 passed, 1 failed"));
}

TEST(Gen, PrintsTheSeedThatItDrew) {
    const Desk desk;
    const Ran drawn = desk.pmc({"gen"});
    ASSERT_THAT(drawn.err, ::testing::MatchesRegex("seed [0-9]+\n"));
    EXPECT_EQ(desk.pmc({"gen", "--seed", drawn.err.substr(5, drawn.err.size() - 6)}).out,
              drawn.out);
    EXPECT_NE(desk.pmc({"gen"}).out, drawn.out);
}

TEST(Faults, AreListedAsJson) {
    const auto faults = nlohmann::json::parse(Desk().pmc({"faults", "--json"}).out).at("faults");
    EXPECT_GE(faults.size(), 40U);
    for (const auto& fault : faults) EXPECT_NE(fault.at("description"), "") << fault.at("name");
}

TEST(Commands, NameWhatIsWrongWithACall) {
    const std::vector<std::pair<Desk::Words, std::string>> calls{
        {{"frobnicate"}, "frobnicate"},
        {{"run", "missing.c"}, "missing.c"},
        {{"replay", "nowhere"}, "nowhere"},
        {{"fuzz", "--backend", "native+nothing"}, "no fault 'nothing'"},
        {{"fuzz", "--backend", "./absent"}, "absent"},
        {{"fuzz", "--time", "soon"}, "soon"},
        {{"fuzz", "--count", "-1"}, "--count"},
        {{"gen", "--dialect", "c99"}, "cmm-exceptions"},
    };
    for (const auto& [words, cause] : calls) {
        const Ran ran = Desk().pmc(words);
        EXPECT_EQ(ran.status, 2) << cause;
        EXPECT_THAT(ran.err, HasSubstr(cause));
    }
}

}  // namespace
}  // namespace pmc::tests
