// Tests that the choices which C leaves to libc are disputed, and that nothing else is.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>
#include <utility>
#include <vector>

#include "tests/oracle/running.hpp"

namespace pmc::oracle {
namespace {

using testing::HasSubstr;
using VerdictCache = std::vector<std::pair<std::string, std::string>>;

void expect_verdicts(const VerdictCache& rows) {
    for (const auto& [text, expected] : rows) {
        const Evaluation evaluation = run_text(whole_program(text), {.strict = true});
        EXPECT_EQ(verdict_of(evaluation), expected) << text << "\n" << reason_of(evaluation);
    }
}

/// A program with the comparator `c`, the array `v` of these words, and the global `g`.
std::string with_array(const std::string& comparator, const std::vector<std::string>& words,
                       const std::string& rest) {
    std::string text =
        "int g; int c(int a, int b) { " + comparator + " } int main() { int v = malloc(160); ";
    for (std::size_t index = 0; index < words.size(); ++index)
        text += "v[" + std::to_string(index) + "] = " + words[index] + "; ";
    return text + rest + " }";
}

std::string sorting(const std::string& comparator, const std::vector<std::string>& words,
                    const std::string& rest) {
    return with_array(comparator, words,
                      "qsort(v, " + std::to_string(words.size()) + ", 8, c); " + rest);
}

std::string searching(const std::string& comparator, const std::vector<std::string>& words,
                      const std::string& rest) {
    return with_array(
        comparator, words,
        "int k = 20, p = bsearch(&k, v, " + std::to_string(words.size()) + ", 8, c); " + rest);
}

TEST(OracleUnspecified, SignsAndTruthsDecide) {
    for (const std::string test : {"less < 0",
                                   "less <= -1",
                                   "less != 0",
                                   "!(less >= 0)",
                                   "more > 0",
                                   "more >= 1",
                                   "less < more",
                                   "-more < 0",
                                   "-less > 0",
                                   "less * -3 > 0",
                                   "less * more < 0",
                                   "more + more > 0",
                                   "digit",
                                   "!!digit == 1",
                                   "digit != 0",
                                   "isalpha(49) || digit",
                                   "digit && isalnum(49)",
                                   "isalpha(49) | digit",
                                   "isalpha(49) + digit",
                                   "isalpha(49) == 0",
                                   "strcmp(\"a\", \"a\") == 0",
                                   "puts(\"\") >= 0",
                                   "fputs(\"\", stdout) != EOF",
                                   "getchar() == EOF && feof(stdin)",
                                   "fprintf(stdin, \"a\") < 0",
                                   "ferror(stdin) == 0",
                                   "remove(\"none\") != 0",
                                   "unlink(\"none\") == -1",
                                   "rand() >= 0",
                                   "rand() % 8 < 8",
                                   "rand() <= RAND_MAX",
                                   "atoi(\"-2147483648\") < 0",
                                   "toupper(EOF) == EOF"}) {
        expect_verdicts(
            {{"int less = strcmp(\"a\", \"c\"), digit = isdigit(49);"
              "int more = memcmp(\"c\", \"a\", 1); if (" +
                  test + ") return 7;",
              "exit 7"}});
    }
}

TEST(OracleUnspecified, AllElseIsDisputed) {
    const std::vector<std::pair<std::string, std::string>> rows{
        {R"(strcmp("a", "b") == -1)", "sign of what `strcmp`"},
        {R"(strncmp("c", "a", 1) > 1)", "`strncmp`"},
        {R"(strcasecmp("a", "C") & 1)", "`strcasecmp`"},
        {R"(strcoll("a", "c") + strcoll("c", "a"))", "`strcoll`"},
        {R"(memcmp("a", "c", 1) < memcmp("a", "b", 1))", "`memcmp`"},
        {"isdigit(49) > 0", "whether `isdigit` returns 0"},
        {"isalpha(65) & isupper(65)", "returns 0"},
        {"isalpha(65) - isalpha(66)", "returns 0"},
        {"isascii(65) == 1", "`isascii`"},
        {"isalpha(-23)", "no character"},
        {"tolower(1000)", "no character"},
        {R"(puts("a"))", "`puts`"},
        {R"(fputs("a", stdout) > 0)", "`fputs`"},
        {"(getchar(), feof(stdin) == 1)", "`feof`"},
        {"(putc(65, stdin), ferror(stdin) == 1)", "`ferror`"},
        {R"(fprintf(stdin, "a") == -1)", "`fprintf`"},
        {R"(remove("none") < 0)", "`remove`"},
        {R"(fseek(fopen("f", "w"), -1, SEEK_SET) == -1)", "`fseek`"},
        {"rand() % 2", "`rand` draws"},
        {R"(atoi("2147483648"))", "cannot hold"},
        {R"(atol("9223372036854775808"))", "cannot hold"},
        {R"((sscanf("128", "%hhd", &n), n))", "cannot hold"},
        {R"((sscanf("256", "%hhu", &n), n))", "cannot hold"},
        {R"(sscanf("0xg", "%x", &n))", "middle of a field"},
        {R"(sscanf("a", "%2c", &n))", "middle of a field"},
        {R"(sscanf("1", "%*d%d", &n))", "does not assign"},
        {R"(sscanf(strcpy(&n, " a"), "%s", &n))", "the text that it reads"},
        {R"(sprintf(&n, "%p", 0))", "this conversion"},
        {R"(printf("%05s", "a") == 5)", "this conversion"},
        {"malloc(0)", "no bytes"},
        {"calloc(0, 8) == NULL", "no bytes"},
        {"realloc(malloc(1), 0)", "no bytes"},
        {"memcpy(&n, NULL, 0)", "is given NULL"},
        {"(ungetc(65, stdin), ungetc(66, stdin))", "one character"},
        {"fgets(&n, 0, stdin)", "no room"},
        {R"(ftell(fopen("old", "a")))", "opened to append"},
        {R"(fgetc(fopen("old", "a+")))", "opened to append"},
        {R"((fread(&n, 8, 1, fopen("old", "r")), n))", "a part of the last"},
        {R"((n = fopen("old", "r+"), fgetc(n), fputc(65, n)))", "right after a read"},
    };
    for (const auto& [test, reason] : rows) {
        const Evaluation evaluation = run_text(whole_program("int n = 0; if (" + test + ") n = 1;"),
                                               {.invocation = {.files = {{"old", "abc"}}}});
        EXPECT_EQ(evaluation.outcome, Outcome::Disputed) << test;
        EXPECT_THAT(reason_of(evaluation), HasSubstr(reason)) << test;
    }
    EXPECT_EQ(run_text(whole_program("getchar(); fflush(stdin); getchar();"),
                       {.invocation = {.input = "ab"}})
                  .outcome,
              Outcome::Disputed);
}

TEST(OracleUnspecified, ValuesThatAreNotUsedCostNothing) {
    expect_verdicts({
        {"free(malloc(0)); free(realloc(malloc(1), 0)); rand(); atoi(\"99999999999\");", "exit 0"},
        {"ungetc(65, stdin); getchar(); ungetc(66, stdin); return getchar();", "exit 66"},
        {"switch (strcmp(\"a\", \"c\")) { case 0: return 1; default: return 2; }", "exit 2"},
        {"int n = 0; sscanf(\"-128\", \"%hhd\", &n); return n;", "exit 128"},
    });
    const Evaluation kept = run_text(R"(int order, empty, plain;
        int main() { order = strcmp("a", "c"); empty = malloc(0); plain = 5; return order < 0; })");
    EXPECT_EQ(verdict_of(kept), "exit 1");
    EXPECT_THAT(kept.observation().memory,
                testing::Optional(testing::ElementsAre(testing::Field(&MemoryWord::value, 5))));
}

TEST(OracleUnspecified, APartOfAResultHasNoSign) {
    expect_verdicts({
        {"int n = 0, d = isdigit(49); memcpy(&n, &d, 1); if (n) return 1;", "disputed"},
        {"int n; memset(&n, isdigit(49), 8); if (n) return 1;", "disputed"},
        {"return strcmp(\"a\", \"c\");", "disputed"},
        {sorting("return strcmp(a, b) * 4;", {"98", "97"}, "return 0;"), "disputed"},
    });
}

TEST(OracleSorting, KeepsItsVerdictWhereAllSortsAgree) {
    const std::string by_text = "return strcmp(*a, *b);";
    expect_verdicts({
        {sorting("return *a - *b;", {"3", "1", "3", "2"}, "return v[2];"), "exit 3"},
        {sorting("return *a > *b ? 1 : -1;", {"3", "1", "3"}, "return v[1];"), "exit 3"},
        {sorting("return -strcmp(a, b);", {"97", "99", "98"}, "return v[0];"), "exit 99"},
        {sorting(by_text, {"\"b\"", "\"a\"", "\"b\""}, "return puts(v[1]) < 0;"), "exit 0"},
        {sorting(by_text, {"strdup(\"b\")", "strdup(\"b\")"}, "puts(*v); free(*v); return 0;"),
         "exit 0"},
        {sorting("return *a / 16 - *b / 16;", {"33", "34", "1"}, "return v[1] >> 4;"), "exit 2"},
        {sorting("g++; return *a - *b;", {"3", "1", "2"}, "return v[0];"), "exit 1"},
        {sorting("g = *a; return g - *b;", {"3", "1", "2"}, "return v[0];"), "exit 1"},
        {sorting("int t = strdup(a), r = strcmp(t, b); free(t); return r;", {"3", "1"},
                 "return *v;"),
         "exit 1"},
        {sorting("assert(*a); fputs(\"!\", stderr); return *a - *b;", {"3", "1"}, "return *v;"),
         "exit 1"},
        {sorting("if (*a < 0 || *b < 0) throw E(4); return *a - *b;", {"3", "2", "-1"},
                 "return 0;"),
         "uncaught E 4"},
        {searching("return *a - *b;", {"10", "20", "30"}, "return p - v;"), "exit 8"},
        {searching("return *a - *b;", {"10", "30"}, "return p == NULL;"), "exit 1"},
        {searching("return *a - *b;", {"20", "20", "20", "30"}, "if (p && p != 0) return p[0];"),
         "exit 20"},
    });
}

TEST(OracleSorting, DisputesWhatAnotherSortWouldChange) {
    const std::string by_text = "return strcmp(*a, *b);";
    const std::vector<std::string> twins{"strdup(\"b\")", "g = strdup(\"b\")"};
    for (const std::string& text : {
             sorting("return *a / 16 - *b / 16;", {"33", "34", "1"}, "return v[1];"),
             sorting("return *a / 16 == *b / 16 ? a - b : *a - *b;", {"33", "34"}, "return *v;"),
             sorting("return *a > *b;", {"3", "1", "2"}, "return *v;"),
             sorting("return (*b - *a + 3) % 3 == 1 ? -1 : 1;", {"0", "1", "2"}, "return *v;"),
             sorting("g++; return *a - *b;", {"3", "1", "2"}, "return g;"),
             sorting("if (*a > *b) g++; return *a - *b;", {"1", "2"}, "return g;"),
             sorting("if (*a > *b) putchar(33); return *a - *b;", {"1", "2"}, "return 0;"),
             sorting("if (*a > *b) exit(1); return *a - *b;", {"1", "2"}, "return 0;"),
             sorting("if (*a > *b) throw E(1); return *a - *b;", {"1", "2"}, "return 0;"),
             sorting("getchar(); return *a - *b;", {"1", "2"}, "return 0;"),
             sorting("throw E(*a);", {"1", "2"}, "return 0;"),
             sorting("return *a / *b - 1;", {"0", "2"}, "return 0;"),
             sorting(by_text, twins, "return v[1] == g;"),
             sorting(by_text, twins, "memset(g, 99, 1); return 0;"),
             searching("return *a - *b;", {"20", "20", "30"}, "return p - v;"),
             searching("return *a / 10 - *b / 10;", {"21", "22", "30"}, "return *p;"),
             searching("return *a - *b;", {"20", "10", "15"}, "return p == NULL;"),
             searching("g++; return *a - *b;", {"10", "20", "30"}, "return g;"),
         }) {
        expect_verdicts({{text, "disputed"}});
    }
}

TEST(OracleSorting, ProbesLeaveNoTrace) {
    const Evaluation evaluation =
        run_text(sorting("g++; putchar(33); return *a - *b;", {"2", "1"}, "return g;"),
                 {.record_contexts = true, .trace = TraceFilter{}});
    EXPECT_EQ(evaluation.observation().output, "!");
    EXPECT_EQ(summary_of(evaluation.observation().ending), "exit 1");
    EXPECT_FALSE(evaluation.doubt.control);
    const auto rule = std::ranges::find(rules(), "SUB", &Rule::name) - rules().begin();
    EXPECT_EQ(evaluation.coverage.rules.at(rule), 1U);
    EXPECT_THAT(evaluation.derivation.value_or(Derivation()).judgements,
                testing::Contains(testing::Field(&Judgement::rule, "SUB")).Times(1));
}

}  // namespace
}  // namespace pmc::oracle
