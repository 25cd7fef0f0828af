#include <gmock/gmock.h>

#include "tests/languages/languages.hpp"

namespace pmc::tests {
namespace {

TEST(Imp, FollowsItsRules) {
    expect_results("imp", {{"b := 2 + 3 * 4; a := (2 + 3) * -4", "a = -20 b = 14"},
                           {"x := 4294967296 * 4294967296", "x = 18446744073709551616"},
                           {"if 2 <= 2 then { x := 1 } else { y := 1 }", "x = 1"},
                           {"skip", ""},
                           {"x := y", "undefined"},
                           {"while true do { skip }", "limit"},
                           {"x := 2; while true do { x := x * x }", "limit"}});
}

TEST(Imp, ARunThatLeaves64BitsGivesNoVerdictAgainstPlusMinusC) {
    const auto native = language_named("imp").backends->native();
    EXPECT_FALSE(native->excuse(trial_of("imp", "x := 9223372036854775806 + 1")));
    EXPECT_TRUE(native->excuse(trial_of("imp", "x := 9223372036854775807 + 1; x := 0")));
}

TEST(While, FollowsItsRules) {
    expect_results("while", {{"f(p) := { x := p + 1 }; p := 7; f(2)", "p = 7 x = 3"},
                             {"f(p) := { x := 1 }; f(p) := { x := 2 }; f(0)", "x = 2"},
                             {"if -1 then { x := 1 } else { x := 2 }", "x = 1"},
                             {"x := 1; abort", "uncaught Err"},
                             {"x := y", "uncaught Err"},
                             {"g(1)", "uncaught Err"},
                             {"f(p) := { p := 1 }; f(0)", "uncaught Err"},
                             {"f(p) := { f(p) }; f(0)", "limit"}});
}

TEST(While, ATraceShowsIntermediateFormsAndAborts) {
    const Trial trial = trial_of("while", "x := 1 + y; skip", {.trace = TraceFilter{}});
    std::vector<std::string> rules;
    for (const Judgement& each : trial.expected.derivation->judgements) rules.push_back(each.rule);
    EXPECT_THAT(rules, testing::IsSupersetOf({"ADD", "ADD1", "VARUNDEF", "ABORTE", "ABORTS"}));
}

}  // namespace
}  // namespace pmc::tests
