// `pmc run` and `pmc cc`.
#include <gmock/gmock.h>

#include "tests/cli/pmc.hpp"

namespace pmc::tests {
namespace {

using testing::AllOf;
using testing::HasSubstr;

TEST(Run, AndTheExecutableGetArgumentsInputVariablesAndFiles) {
    const Desk desk;
    desk.write("in.txt", "40");
    desk.write("p.c", R"(#ifndef MCC
#include <stdio.h>
#endif
#define SHOW(e) printf("%s=%3ld ", #e, e)
int main(int argc, char** argv) {
    int n = 0, m = 0;
    scanf("%ld", &n);
    fscanf(fopen("in.txt", "r"), "%ld", &m);
    SHOW(n + m);
    fputs(argv[2], fopen("out.txt", "w"));
    fprintf(stderr, "%s", getenv("WHO"));
    return argc;
})");
    for (const std::string command : {"pmc run p.c --", "./p"}) {
        const Ran ran =
            desk.shell("pmc cc p.c; rm -f out.txt; echo 2 | WHO=me " + command + " --json 'b c'");
        EXPECT_EQ(ran.status, 3) << command;
        EXPECT_EQ(ran.out, "n + m= 42 ");
        EXPECT_EQ(ran.err, "me");
        EXPECT_EQ(desk.read("out.txt"), "b c");
    }
}

TEST(Run, EndsAsEachOutcomeAsks) {
    struct Row {
        std::string body;
        int status;
        std::string message;
        std::string outcome;
    };
    const Desk desk;
    for (const Row& row :
         std::vector<Row>{{"throw E(4);", 111, "Unhandled exception E(4)", "uncaught"},
                          {"assert(0);", 111, "AssertionFailure(\"p.c:1\")", "uncaught"},
                          {"return 1 / 0;", 125, "undefined: division by zero", "undefined"},
                          {"return (-7 >> 1) + 9;", 5, "", "disputed"},
                          {"fork();", 125, "unsupported: `fork`", "unsupported"},
                          {"for (;;);", 125, "limit: the fuel ran out", "limit"},
                          {"return x;", 2, "p.c:1:21: error: 'x' is not declared", "rejected"}}) {
        desk.write("p.c", "int main() { " + row.body + " }");
        const Ran ran = desk.pmc({"run", "p.c", "--fuel", "1000"});
        EXPECT_EQ(ran.status, row.status) << row.body;
        EXPECT_THAT(ran.err, HasSubstr(row.message));
        const Ran json = desk.pmc({"run", "p.c", "--fuel", "1000", "--json"});
        EXPECT_EQ(json.status, 0);
        EXPECT_THAT(json.out, HasSubstr("\"outcome\": \"" + row.outcome + '"'));
    }
}

TEST(Cc, CompilesWhatTheOracleCannotModel) {
    const Desk desk;
    desk.write("p.c", "int main() { if (fork()) { wait(0); puts(\"b\"); } else puts(\"a\"); }");
    EXPECT_EQ(desk.shell("pmc cc p.c && ./p").out, "a\nb\n");
}

TEST(Cc, LocatesAnInitialiserWithoutAValueAndSparesTheSource) {
    const Desk desk;
    const std::string text = "int g = 1 / 0; int main() { return 0; }";
    desk.write("p.c", text);
    const Ran ran = desk.pmc({"cc", "p.c"});
    EXPECT_EQ(ran.status, 2);
    EXPECT_THAT(ran.err, AllOf(HasSubstr("p.c:1:9"), HasSubstr("division by zero")));
    EXPECT_THAT(desk.pmc({"cc", "p.c", "-o", "./p.c"}).err, HasSubstr("would overwrite"));
    EXPECT_EQ(desk.read("p.c"), text);
}

TEST(ClosedStreams, ReadAsEmptyAndTakeNoFileOfPmcs) {
    const Desk desk;
    desk.write("p.c", R"(int main() { fputs("e", stderr); printf("%d", getchar()); return 0; })");
    EXPECT_EQ(desk.shell("pmc run p.c <&-").out, "-1");
    EXPECT_EQ(desk.shell("pmc run p.c <&- 2>&-").out, "-1");
    EXPECT_EQ(desk.shell("pmc-diff p.c -b tcc <&- 2>&-").status, 0);
    const Ran unheard = desk.shell("pmc gen >&-");
    EXPECT_EQ(unheard.status, 2);
    EXPECT_THAT(unheard.err, HasSubstr("cannot write"));
}

TEST(JsonStreams, KeepBytesThatAreNotUtf8InBase64) {
    const Desk desk;
    desk.write("p.c", R"(int main(int argc, char** argv) {
        fputs(argv[1], stdout); fputs(argv[2], stderr); return 0; })");
    EXPECT_THAT(desk.pmc({"run", "p.c", "--json", "--", "\xE9\n", "é"}).out,
                AllOf(HasSubstr(R"("stdout": "�\n")"), HasSubstr(R"("stdout_base64": "6Qo=")"),
                      testing::Not(HasSubstr("stderr_base64"))));
    EXPECT_THAT(desk.pmc_diff({"p.c", "--json", "--", "\xED\xA0\x80", "abc\xC3"}).out,
                testing::ContainsRegex(R"("7aCA".*"stderr_base64": "YWJjww==".*"7aCA")"));
}

}  // namespace
}  // namespace pmc::tests
