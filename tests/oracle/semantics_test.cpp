// Tests of the oracle's rules, and of what a run records.
#include <gmock/gmock.h>

#include <algorithm>
#include <map>

#include "tests/oracle/running.hpp"

namespace pmc::oracle {
namespace {

using syntax::Dialect;

TEST(OracleVerdicts, FollowWhatEveryCompilerMustDo) {
    const std::vector<std::pair<std::string, std::string>> rows{
        {"int x; return x & 0;", "exit 0"},
        {"int x; return (x << 8) + 3;", "exit 3"},
        {"int x; return ((x & 15) + 16) >> 4;", "exit 1"},
        {"int x; return ((x & 15) + 1) >> 4;", "undefined"},
        {"int x; return (x * 256) & BYTE;", "exit 0"},
        {"int x; if (x | 1) return 2;", "exit 2"},
        {"int x; return (x & 7) < 8;", "exit 1"},
        {"int x; return (x & 7) < 7;", "undefined"},
        {"int x; switch ((x & 1) | 4) { case 1: return 1; default: return 2; }", "exit 2"},
        {"int x; 1 / (x & 1);", "undefined"},
        {"return 1 << -1;", "undefined"},
        {"return *(\"ab\" + 1) & WORD;", "exit 98"},
        {"return (*(\"ab\" + 1) >> 16) & 1;", "undefined"},
        {"*\"abcdefghij\" = 0;", "undefined"},
        {"int p = malloc(12); *(p + 5) = 0;", "undefined"},
        {"int p = malloc(8), q = malloc(8); return p == q;", "exit 0"},
        {"int p = malloc(8), q = malloc(8); return p + 8 == q;", "undefined"},
        {"int p = malloc(8), q = malloc(8); return p < q;", "undefined"},
        {"int p = malloc(8); free(p); return p == malloc(8);", "undefined"},
        {"int p = malloc(8); return (p == 0) + (p < p + 8);", "exit 1"},
        {"return malloc(8) == 4096;", "undefined"},
        {"return \"xab\" + 1 == \"ab\";", "undefined"},
        {"return \"a\" == \"b\";", "exit 0"},
        {"int x = 7, p = malloc(24); *(p + 3) = &x; return **(p + 3);", "exit 7"},
        {"int x = 7, p = malloc(24); *(p + 3) = &x; p[1] = 0; return **(p + 3);", "undefined"},
        {"int x = 7, p = &x, b = malloc(24); memcpy(b + 1, &p, 8); memcpy(&p, b + 1, 8);"
         "return *p;",
         "exit 7"},
        {"int p = malloc(8); free(p); free(p);", "undefined"},
        {"free(malloc(16) + 8);", "undefined"},
        {"return free(0);", "undefined"},
        {"int p = malloc(16); strcpy(p, \"abc\"); strcpy(p + 1, p);", "undefined"},
        {"printf(\"%d %d\", 1);", "undefined"},
        {"int p; { int x = 1; p = &x; } for (int i = 0; i < 20000; i++) { int y = 2; &y; }"
         "return *p;",
         "undefined"},
        {"int p; if (1) int x = 1, y = p = &x; return *p;", "undefined"},
        {"int f = 3; f();", "undefined"},
        {"int g(int a) { return a; } int main() { int f = g; return f(); }", "undefined"},
        {"int g(int a, ...) { int p; va_start(p); return va_arg(p); }"
         "int main() { return g(1, 2); }",
         "exit 2"},
        {"int g(int a, ...) { int p; va_start(p); return va_arg(p); }"
         "int main() { return g(1); }",
         "undefined"},
        {"int c(int a, int b) { throw E(3); }"
         "int main() { qsort(calloc(2, 8), 2, 8, c); return 0; }",
         "uncaught E 3"},
        {"assert(0);", "uncaught AssertionFailure ?"},
        {"try assert(0); catch (AssertionFailure m) return 2;", "exit 2"},
        {"try assert(0); catch (AssertionFailure m) puts(m);", "disputed"},
        {"try assert(0); catch (AssertionFailure m) return *(m + 1) & 1;", "disputed"},
        {"ungetc(65, stdin); fflush(stdin);", "unsupported"},
        {"fopen(memset(calloc(301, 1), 'a', 300), \"w\");", "unsupported"},
        {"int x = -7 >> 1; return x < 0;", "exit 1"},
        {"return 1 << 64;", "disputed"},
        {"return 0 << 64;", "exit 0"},
        {"int f() { 0; } int main() { return f(); }", "exit 0"},
        {"int f() { 5; } int main() { f(); return 1; }", "exit 1"},
        {"fork();", "unsupported"},
        {"printf(\"a\"); write(1, \"b\", 1);", "unsupported"},
        {"malloc(-1);", "limit"},
        {"int main() { return main(); }", "limit"},
        {"while (1) printf(\"%1000000d\", 1);", "limit"},
    };
    for (const auto& [text, expected] : rows) {
        const Evaluation evaluation = run_text(whole_program(text));
        EXPECT_EQ(verdict_of(evaluation), expected) << text << "\n" << reason_of(evaluation);
    }
}

TEST(OracleDisputes, LeaveTheRestToCompare) {
    const Evaluation printed =
        run_text("int g, h; int main() { g = -7 >> 1; h = 1; printf(\"a%ldbc\", g); return 0; }");
    EXPECT_EQ(printed.outcome, Outcome::Disputed);
    EXPECT_EQ(printed.observation().output, "a-4bc");
    EXPECT_EQ(printed.doubt.output_from, 1U);
    EXPECT_EQ(printed.doubt.wildcards.at(0).end, 3U);
    EXPECT_FALSE(printed.doubt.ending_value || printed.doubt.control);
    EXPECT_EQ(printed.observation().memory.value_or(std::vector<MemoryWord>()).size(), 1U);

    EXPECT_TRUE(run_text(whole_program("if ((-7 >> 1) & 1) puts(\"\");")).doubt.control);
    EXPECT_TRUE(run_text("int main() { 0; }").doubt.ending_value);
    EXPECT_FALSE(run_text("int f() {} int main() { f(); return 0; }").doubt.ending_value);
    EXPECT_EQ(run_text("int main() { 0; }", {.strict = true}).outcome, Outcome::Disputed);
}

TEST(OracleObstacles, NameTheRuleTheCallsAndTheBlocksHistory) {
    const Obstacle obstacle =
        run_text("int f(int p) { return p[0]; } int main() { int p = malloc(8); free(p); f(p); }")
            .obstacle.value_or(Obstacle{});
    EXPECT_EQ(obstacle.rule, "IDX");
    EXPECT_EQ(obstacle.call_depth, 2U);
    using testing::Field;
    EXPECT_THAT(obstacle.notes, testing::ElementsAre(Field(&Note::text, "allocated here"),
                                                     Field(&Note::text, "freed here")));
}

TEST(OracleMemory, IsListedWithItsWriters) {
    const auto program = syntax::parse(
        "int g;\nint main() {\nfree(malloc(1));\ng = malloc(17);\ng[1] = 5;\nputs(\"\");\nreturn "
        "0; }");
    const Evaluation evaluation = evaluate(program, {.record_provenance = true});
    const auto words = evaluation.observation().memory.value_or(std::vector<MemoryWord>());
    const Provenance provenance = evaluation.provenance.value_or(Provenance{});
    ASSERT_EQ(words.size(), 2U);
    EXPECT_EQ(words[0].target, (Region{Region::Kind::Heap, 1}));
    EXPECT_EQ(words[1].value, 5);
    EXPECT_EQ(provenance.memory.at(1).name, "word 1 of the block allocated on line 4");
    EXPECT_EQ(program.source->line_of(provenance.memory.at(1).statement), 5U);
    EXPECT_EQ(program.source->line_of(provenance.output.at(0).statement), 6U);
    EXPECT_EQ(program.source->line_of(provenance.ending), 7U);
}

constexpr const char* every_rule = R"(
    int none, three = 3, text = "t";
    int boom() { throw E(1); }
    int quit() { return; return; }
    int main() {
        int x = 1, p = malloc(16);
        p[0] = *p = -~x * 2 + 1 - 4 / 2 % 3 << 1 >> 1 & 7 | 1 ^ 2;
        x += p[0] + *p + (1 == 1) + (1 == 2) + (1 < 2) + (2 < 1) + (1 <= 2) + (2 <= 1);
        x++, x--, ++x, --x, !x, !0, "s", quit();
        if (0) {} if (1) {}
        for (x = 0; x < 3; x++) { if (x == 1) continue; }
        while (1) break;
        do {} while (0); do continue; while (0); do break; while (0);
        switch (x) { case 3: break; }
        try {} finally {}
        try { int y = boom(); } catch (E v) {}
        try { try { boom(); } finally {} } catch (E) {}
        try { try { boom(); } finally { boom(); } } catch (_) {}
        return 0;
        int z; x = -x + "s" == 1 ? 1 : 2; x += quit();
        if (x) {} while (x) {} do {} while (x); switch (x) { case 1: ; } try {} finally {}
        throw E(1); return 1;
    })";

/// Skipped rules are counted separately from the derivation, and the two must agree.
TEST(OracleRules, AllFireAndMatchTheDerivation) {
    std::string text = every_rule;
    text.insert(text.find("while (1) break;"), "while (1) { break; break; continue; }");
    const Evaluation evaluation = run_text(text, {.record_contexts = true, .trace = TraceFilter{}});
    ASSERT_EQ(verdict_of(evaluation), "exit 0") << reason_of(evaluation);
    std::map<std::string, std::uint64_t> traced;
    for (const Judgement& line : evaluation.derivation.value_or(Derivation{}).judgements) {
        ++traced[line.rule];
    }
    for (std::size_t rule = 0; rule < rules().size(); ++rule) {
        const std::string name(rules()[rule].name);
        EXPECT_EQ(evaluation.coverage.rules[rule] != 0, is_reachable(rule, Dialect::Pmc)) << name;
        EXPECT_EQ(evaluation.coverage.rules[rule], traced[name]) << name;
    }
    EXPECT_EQ(run_text(text).coverage.rules, evaluation.coverage.rules);
    EXPECT_GT(evaluation.coverage.contexts.size(), 100U);
    for (const std::uint32_t number : evaluation.coverage.contexts) {
        EXPECT_TRUE(std::ranges::binary_search(possible_contexts(Dialect::Pmc), number))
            << context_name(number);
    }
}

TEST(OracleRules, ReturnLeavesATryBodyInCmmExceptions) {
    const Evaluation evaluation =
        run_text("int main() { try { return 3; } finally { putchar(65); } return 1; }", {},
                 Dialect::CmmExceptions);
    EXPECT_EQ(verdict_of(evaluation), "exit 3");
    EXPECT_EQ(evaluation.observation().output, "A");
}

TEST(OracleTraces, AreCutByLineAndDepth) {
    const auto lines = [](const TraceFilter& filter) {
        std::string text;
        const Evaluation evaluation =
            run_text("int main() {\nint x;\nx = 1 + 2;\nreturn x;\n}", {.trace = filter});
        for (const Judgement& line : evaluation.derivation.value_or(Derivation{}).judgements) {
            text += std::to_string(line.depth) + line.rule + (line.cut ? "+ " : " ");
        }
        return text;
    };
    EXPECT_EQ(lines({.depth = 1}), "0PROG 1FUN 1CALL^n+ ");
    EXPECT_EQ(lines({.line = 3}), "0BLOCK^1 1EXPR 2PTR^<- 3ADD 4CST 4CST 3VAR^& ");
    EXPECT_EQ(lines({.most_judgements = 2}), "0PROG 1FUN ");
}

TEST(OracleProfile, HoldsOnlyWhatRan) {
    const auto program = syntax::parse("int main() { int i = 0; while (i < 2) i++; return 0; 9; }");
    const auto& body = program.functions()[0]->body.as<syntax::Block>()->statements;
    const Profile seen = profile(program);
    const auto& values = seen.expressions.at(&body[1].as<syntax::While>()->condition);
    EXPECT_EQ(values.first, 1);
    EXPECT_EQ(values.last, 0);
    EXPECT_TRUE(seen.statements.contains(&body[2]));
    EXPECT_FALSE(seen.statements.contains(&body[3]));
}

}  // namespace
}  // namespace pmc::oracle
