#include "harness/check/compare_output.hpp"

#include <gtest/gtest.h>

#include <string>

#include "languages/registry.hpp"

namespace pmc::harness {
namespace {

/// Whether `observed` is an acceptable output for a program whose `main` has this body.
bool may_print(const std::string& body, const std::string& observed) {
    const Evaluation expected =
        languages::families()
            .front()
            .dialects.front()
            ->semantics
            ->parse(
                "int c(int a, int b) { printf(\"<%ld>\", *a); return *a - *b; }"
                "int main() { " +
                    body + " return 0; }",
                "p.c")
            ->evaluate({});
    return !compare_output(expected.observation().output, observed, expected.doubt);
}

TEST(Wildcards, KeepTheSignAndTheTextAround) {
    const std::string body = R"(printf("a %d b %4d c\n", strcmp("a", "c"), isdigit(49));)";
    EXPECT_TRUE(may_print(body, "a -1 b    1 c\n"));
    EXPECT_TRUE(may_print(body, "a -512 b -32768 c\n"));
    for (const char* wrong :
         {"a 2 b    1 c\n", "a 0 b    1 c\n", "a -1 b    0 c\n", "a  b 1 c\n", "A -1 b    1 c\n",
          "a -1 B    1 c\n", "a -1 b    1 c", "a -1 b 1 c\n!"}) {
        EXPECT_FALSE(may_print(body, wrong)) << wrong;
    }
}

TEST(Wildcards, MayTouchDigitsAndEachOther) {
    const std::string body = R"(printf("%d%d1%x|%c", isdigit(49), isalpha(65), rand(), rand());)";
    EXPECT_TRUE(may_print(body, "111ff||"));
    EXPECT_FALSE(may_print(body, "11ff|a"));
    EXPECT_FALSE(may_print(body, "111ff|ab"));
    const std::string many = R"(for (int i = 0; i < 999; i++) printf("%d", rand()); puts("end");)";
    EXPECT_TRUE(may_print(many, std::string(5000, '7') + "end\n"));
    EXPECT_FALSE(may_print(many, std::string(5000, '7') + "and\n"));
}

TEST(Wildcards, CoverAllThatAComparatorPrints) {
    const std::string body = R"(int v = calloc(2, 8); *v = 1;
        puts("in"); qsort(v, 2, 8, c); puts("mid"); qsort(v, 2, 8, c); puts("out");)";
    EXPECT_TRUE(may_print(body, "in\n<0><1><0>mid\nout\nout\n"));
    EXPECT_FALSE(may_print(body, "in\n<0>mud\n<0>out\n"));
    EXPECT_FALSE(may_print(body, "in\n<0>mid\n<0>out\n<0>"));
}

TEST(Wildcards, AreJudgedUpToADisputedBranch) {
    const std::string body = R"(printf("%d and ", strcmp("a", "c")); if (rand() % 2) puts("odd");)";
    EXPECT_TRUE(may_print(body, "-1 and even"));
    EXPECT_TRUE(may_print(body, "-"));
    EXPECT_FALSE(may_print(body, "-1 or odd\n"));
    EXPECT_FALSE(may_print(body, "1 and odd\n"));
}

}  // namespace
}  // namespace pmc::harness
