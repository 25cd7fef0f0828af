// The screens of `pmc-diff`, shrinking, and programs on which a correct compiler could be blamed.
#include <gmock/gmock.h>

#include "tests/cli/pmc.hpp"

namespace pmc::tests {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

class Triage : public testing::Test {
  protected:
    Ran diff(const std::string& program, Desk::Words words = {}, std::string input = {}) const {
        desk.write("p.c", program);
        words.insert(words.begin(), "p.c");
        return desk.pmc_diff(std::move(words), std::move(input));
    }

    /// To pmc, someone else's compiler. It is right on programs that mean the same in C.
    static constexpr const char* outsider = "tcc -w {src} -o {exe}";
    Desk desk;
};

TEST_F(Triage, PointsAtTheOutputAndTheStatementThatPrintedIt) {
    const Ran ran =
        diff("int main() {\n  puts(\"a\");\n  printf(\"b %ld\\n\", 5 && 7);\n  return 0;\n}",
             {"-b", "native+logic-gives-one", "-b", "tcc"});
    EXPECT_EQ(ran.status, 1);
    EXPECT_EQ(ran.out, R"(MISMATCH p.c: native+logic-gives-one gets it wrong (stdout)
  the output differs at line 2, column 3
    expected "b 7\n"
    observed "b 1\n"
                ^
  printed at p.c:3:3:
   3 |   printf("b %ld\n", 5 && 7);
     |   ^~~~~~~~~~~~~~~~~~~~~~~~~~
  votes: the oracle, tcc, native  |  native+logic-gives-one
)");
}

TEST_F(Triage, NamesTheFlag) {
    EXPECT_THAT(diff("int main() { try throw E(3); finally {} return 0; }",
                     {"-b", "native+finally-swallows"})
                    .out,
                AllOf(HasSubstr("expected exception E(3) leaves main"),
                      HasSubstr("observed main returns, with status 0"), HasSubstr("p.c:1:18")));
}

TEST_F(Triage, NamesEachBackendsWordAndItsLastWriter) {
    const Ran ran = diff(
        "int count, limit;\nint main() {\nint cell = malloc(8);\nlimit = 10;\ncount += 3;\n"
        "*cell = -1;\nreturn 0; }",
        {"-b", "native+stray-store", "-b", "native+pointer-store-32"});
    EXPECT_THAT(ran.out, AllOf(HasSubstr("differs in limit\n      expected 10\n      observed 3\n"
                                         "    last written at p.c:4:1"),
                               HasSubstr("word 0 of the block allocated on line 3"),
                               HasSubstr("last written at p.c:6:1"),
                               HasSubstr("|  native+stray-store  |  native+pointer-store-32\n")));
}

TEST_F(Triage, BlamesAnUndefinedProgram) {
    const Ran ran = diff(
        "int f(int p) { return p[0]; }\nint main() {\nint p = malloc(8);\nfree(p);\nreturn f(p); "
        "}");
    EXPECT_EQ(ran.status, 3);
    EXPECT_THAT(ran.out,
                AllOf(StartsWith("NO VERDICT p.c: undefined"), HasSubstr("at p.c:1:23"),
                      HasSubstr("rule IDX needs: the address ∈ dom μ"),
                      HasSubstr("allocated here, at p.c:3:9"), HasSubstr("freed here, at p.c:4:1"),
                      HasSubstr("f, called at p.c:5:8\n    main\n")));
}

TEST_F(Triage, GivesBothReadingsAndStillJudgesTheRest) {
    const std::string program = "int main() { printf(\"%ld\", 5 && 7); return -7 >> 1; }";
    const Ran ran = diff(program);
    EXPECT_EQ(ran.status, 3);
    EXPECT_THAT(
        ran.out,
        AllOf(
            HasSubstr("disputed"), HasSubstr("is -4"), HasSubstr("is -3"),
            HasSubstr(
                "native agrees with the oracle on the rest: pmc does not judge the exit status.")));
    EXPECT_EQ(diff(program, {"-b", "native+logic-gives-one"}).status, 1);
}

TEST_F(Triage, HasColourOnATerminalOnly) {
    EXPECT_THAT(diff("int main() { return 1 / 0; }").out, Not(HasSubstr("\033")));
    const auto on_terminal = [&](const std::string& setting) {
        return desk.shell("TERM=xterm NO_COLOR=" + setting + " script -qc 'pmc-diff p.c' /dev/null")
            .out;
    };
    EXPECT_THAT(on_terminal(""), HasSubstr("\033[1;33mNO VERDICT"));
    EXPECT_THAT(on_terminal("1"), AllOf(HasSubstr("NO VERDICT"), Not(HasSubstr("\033"))));
}

TEST_F(Triage, GivesEveryArmTheSameWorldAndKeepsTheirWrites) {
    desk.write("log.txt", "ab");
    const Ran ran = diff(R"(int main(int argc, char** argv) {
        int log = fopen("log.txt", "a");
        fputs(argv[1], log);
        printf("%ld %c %s %d", ftell(log), getchar(), argv[0], getenv("PATH") != 0);
        return fopen("new.txt", "wx") == 0;
    })",
                         {"-b", "native", "-b", "tcc", "--json", "--", "cd"}, "x");
    EXPECT_EQ(ran.status, 0);
    EXPECT_THAT(ran.out, HasSubstr(R"("stdout": "4 x ./prog 1")"));
    EXPECT_EQ(desk.shell("ls; cat log.txt").out, "log.txt\np.c\nab");
}

TEST_F(Triage, IsNotMisledByProgramsThatGetInTheObserversWay) {
    for (const char* program :
         {"int g; int printf(int s) { puts(s); return 2; } int main() { return g = printf(\"x\"); "
          "}",
          "int n; int malloc(int s) { return n += s; } int main() { printf(\"%ld\", malloc(8)); "
          "return 0; }",
          "int exit(int s) { return s; } int main() { exit(3); putchar(65); throw E(1); }",
          "int pmc_0_main, argv, v; int main() { int printf; puts(\"\\n#pmc_ return 4\"); return "
          "v; }",
          "int g; int main() { g = 2; putchar(65); fclose(stdout); throw E(4); }",
          "int main() { if (0) exit(); if (0) malloc(1, 2); perror(\"x\"); return 139; }"}) {
        const Ran ran = diff(program);
        EXPECT_EQ(ran.status, 0) << program << '\n' << ran.out << ran.err;
    }
}

TEST_F(Triage, ExcusesAnOutsideCompilerWhereItHasAChoice) {
    struct Row {
        std::string program;
        std::string backend;
        std::string excuse;
    };
    for (const Row& row : std::vector<Row>{
             {"int malloc(int n) { return n; } int main() { puts(\"a\"); return 0; }", outsider,
              "defines 'malloc'"},
             {"int optind; int main() { return optind; }", outsider, "defines 'optind'"},
             {"int f(int a) { return a; } int main() { if (0) f(1, 2); return 0; }", outsider,
              "may refuse a call with the wrong number"},
             {"int main() { if (0) putchar(); return 0; }",
              "tcc -w -include stdio.h {src} -o {exe}", "may refuse a call with the wrong number"},
             {"int main(int argc, char** argv) { puts(argv[0]); return 0; }", "tcc -w -run {src}",
              "depends on argv[0]"}}) {
        const Ran ran = diff(row.program, {"-b", row.backend, "--dialect", "pmc"});
        EXPECT_EQ(ran.status, 3) << ran.out << ran.err;
        EXPECT_THAT(ran.out, HasSubstr(row.excuse));
    }
    desk.write("p.c", "int main() { return getenv(\"SHLVL\") != 0; }");
    EXPECT_THAT(desk.shell("SHLVL=1 pmc-diff p.c --json -b 'tcc -w -run {src}'").out,
                AllOf(HasSubstr("reads SHLVL"), HasSubstr("\"blamed\": false")));
}

TEST_F(Triage, StillBlamesAnOutsideCompilerThatReadsItsArguments) {
    const Ran ran = diff("int main(int argc, char** argv) { puts(argv[1]); return 5 && 7LL; }",
                         {"-b", "tcc -w -run {src}", "--dialect", "pmc", "--", "a"});
    EXPECT_EQ(ran.status, 1);
    EXPECT_THAT(ran.out, AllOf(HasSubstr("the exit status differs"),
                               HasSubstr("got the program as pmc prints it")));
}

TEST_F(Triage, ShrinksMacrosInputAndArgumentsToACaseThatStandsAlone) {
    desk.write("p.c", R"(#define SHOW(e) printf("%s = %ld\n", #e, e)
void main(int argc, char** argv) {
    int n = 0;
    while (scanf("%ld", &n) == 1) SHOW(atol(argv[1]) && n);
})");
    const std::string backend = "native+logic-gives-one";
    const Ran ran =
        desk.pmc({"shrink", "p.c", "-b", backend, "-j1", "-o", "s.c", "--", "3", "idle"},
                 "0 1 1 0\n1 7 0 1\n0 0\n");
    EXPECT_EQ(ran.status, 1);
    const std::string shrunk = desk.read("s.c");
    EXPECT_THAT(shrunk, AllOf(StartsWith("// expect: "), HasSubstr("&&"), Not(HasSubstr("idle")),
                              Not(HasSubstr("0 1")), Not(HasSubstr("while"))));
    EXPECT_EQ(desk.pmc_diff({"s.c", "-b", backend}).status, 1);
    EXPECT_EQ(desk.pmc({"shrink", "s.c", "-o", "none.c"}).status, 0);
    EXPECT_FALSE(exists(desk / "none.c"));
}

TEST_F(Triage, ShrinksOnTheScreenWithoutWritingAFile) {
    const Ran ran = diff("int main() { puts(\"idle\"); return 1 && 2; }",
                         {"-b", "native+logic-gives-one", "--shrink", "-j1"});
    const std::string shrunk = ran.out.substr(ran.out.find("shrunk for"));
    EXPECT_THAT(shrunk, AllOf(HasSubstr("&&"), Not(HasSubstr("idle"))));
    EXPECT_EQ(desk.shell("ls -A").out, "p.c\n");
}

}  // namespace
}  // namespace pmc::tests
