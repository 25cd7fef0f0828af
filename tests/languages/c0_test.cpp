#include <gmock/gmock.h>

#include "languages/c0/gen/flaws.hpp"
#include "languages/c0/oracle/machine.hpp"
#include "languages/c0/program.hpp"
#include "tests/gen/property.hpp"
#include "tests/languages/languages.hpp"

namespace pmc::tests {
namespace {

namespace c0 = languages::c0;

std::string c0_main(const std::string& body) { return "int main() { " + body + " }"; }

TEST(C0, FollowsItsRules) {
    const std::string traps =
        "int arith() { return 1 / 0; } int stop() { assert(false); return 0; } ";
    expect_results(
        "c0",
        {{c0_main("return 2147483647 + 1;"), "-2147483648"},
         {c0_main("return -7 / 2 * 10 + -7 % 4;"), "-33"},
         {c0_main("return -8 >> 1;"), "-4"},
         {c0_main("/* /* */ return 1; */ return 0xffffffff;"), "-1"},
         {c0_main("return ftoi(fdiv(itof(7), itof(2)));"), "3"},
         {c0_main("return false && 1 / 0 == 0 ? 1 : 2;"), "2"},
         {"int f() { return 4; } " + c0_main("int f = f() + f(); return f;"), "8"},
         {c0_main("return -2147483648 / -1;"), "uncaught arith"},
         {c0_main("return -2147483648 % -1;"), "uncaught arith"},
         {c0_main("return 1 << 32;"), "uncaught arith"},
         {c0_main("return 1 >> -1;"), "uncaught arith"},
         {traps + c0_main("return stop() + arith();"), "uncaught abort"},
         {traps + "int f(int a, int b) { return 0; } " + c0_main("return f(arith(), stop());"),
          "uncaught arith"},
         {c0_main("while (true) {} return 0;"), "limit"}},
        {"native", "gcc-O2"});
}

TEST(C0, EachLevelHasItsOwnRules) {
    const LanguageFamily& family = languages::family_named("c0");
    const std::string branching = c0_main("if (true) return 1; return 0;");
    const std::string calling = "int f() { return 1; } " + c0_main("return f();");
    EXPECT_NE(complaint_about(languages::dialect_named(family, "l1"), branching), "");
    EXPECT_EQ(complaint_about(languages::dialect_named(family, "l2"), branching), "");
    EXPECT_NE(complaint_about(languages::dialect_named(family, "l2"), calling), "");
    EXPECT_THROW(static_cast<void>(language_named("c0").semantics->parse(calling, "f.l2")),
                 Rejection);
}

TEST(C0, EachFlawBreaksOneRuleAndItsTwinNone) {
    on_deep_stack([] {
        for (const c0::Flaw& flaw : c0::flaws()) {
            const auto broken_by = [&](c0::Flaw::Twin twin) {
                std::set<c0::StaticRule> rules;
                const auto program = c0::read_program(flaw.program(twin), "prog", flaw.level);
                for (const c0::Violation& each : program->violations()) rules.insert(each.rule);
                return rules.size();
            };
            EXPECT_EQ(broken_by(c0::Flaw::Twin::Broken), 1U) << flaw.pattern;
            EXPECT_EQ(broken_by(c0::Flaw::Twin::Sound), 0U) << flaw.pattern;
        }
    });
}

TEST(C0, ReadsAndWritesTheCoursesHeader) {
    const Language& language = language_named("c0");
    EXPECT_EQ(language.conventions.heading(trial_of("c0", c0_main("return -3;")).expected),
              "//test return -3");
    EXPECT_EQ(language.conventions.heading(trial_of("c0", c0_main("return 1 / 0;")).expected),
              "//test div-by-zero");
    EXPECT_EQ(language.conventions.claim_in("//test return ~3\n")->output, "-3\n");
    EXPECT_EQ(language.conventions.claim_in("//test abort\r\n")->expect, "uncaught abort");
    EXPECT_EQ(language.conventions.claim_in("//test error\n")->expect, "rejected");
    EXPECT_FALSE(language.conventions.claim_in("// testing\n"));
}

Outcome outcome_unchecked(const c0::C0Program& program) {
    return c0::run_machine(program.tree(), *program.source(), {.fuel = 100'000}, nullptr).outcome;
}

// The generator discards a program with no verdict, so the property is put to mutants, which only
// the static rules have seen.
TEST(C0, AProgramThatPassesTheStaticRulesNeverGetsStuck) {
    std::size_t accepted = 0;
    expect_property(60, [&](std::uint64_t seed) {
        ProgramPtr program = language_named("c0").generate({.seed = seed});
        for (int round = 0; round < 40; ++round) {
            const auto& tokens = c0::own(*program).outline().input.tokens;
            const auto any =
                rc::gen::resize(100, rc::gen::inRange<std::size_t>(0, tokens.size() - 1));
            const Span replaced = tokens[*any].span;
            std::string text = program->text();
            text.replace(replaced.begin, replaced.end - replaced.begin, tokens[*any].text);
            const auto mutant = c0::read_program(text, "prog", c0::Tier::L3);
            if (!mutant->violations().empty()) continue;
            RC_ASSERT(outcome_unchecked(*mutant) != Outcome::Undefined);
            accepted += text != program->text() ? 1 : 0;
            program = mutant;
        }
    });
    EXPECT_GT(accepted, 50U);
}

TEST(C0, AProgramThatBreaksThemCanGetStuck) {
    on_deep_stack([] {
        for (const char* body :
             {"int x; return x;", "return 1 + true;", "if (1) return 1; return 0;", ""})
            EXPECT_EQ(outcome_unchecked(*c0::read_program(c0_main(body), "prog", c0::Tier::L3)),
                      Outcome::Undefined)
                << body;
    });
}

}  // namespace
}  // namespace pmc::tests
