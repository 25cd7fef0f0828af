// How a difference from the oracle and a derivation are shown, for runs that are hard to provoke
// from the command line. tests/cli/diff_test.cpp and trace_test.cpp have the common ones.

#include <gmock/gmock.h>

#include <csignal>
#include <nlohmann/json.hpp>

#include "languages/registry.hpp"
#include "reports/derivation/derivation.hpp"
#include "reports/triage/behaviours.hpp"
#include "reports/triage/difference.hpp"
#include "reports/triage/json.hpp"
#include "tests/reports/markup.hpp"

namespace pmc::tests {
namespace {

using ::testing::AllOf;
using ::testing::EndsWith;
using ::testing::HasSubstr;
using ::testing::Not;

Evaluation printing(const std::string& output) { return {.behaviours = {{.output = output}}}; }

std::string difference_text(const Evaluation& expected, const Observation& observed,
                            MismatchKind kind, std::size_t at = 0) {
    return reports::difference_of(expected, observed, {kind, at, at}).text;
}

TEST(Differences, InALongLineShowTheBytesAroundTheFirstOne) {
    const std::string side(100, 'a');
    const std::string near(31, 'a');
    EXPECT_EQ(difference_text(printing("é\n" + side + "1" + side), {"é\n" + side + "2" + side},
                              MismatchKind::Stdout, 103),
              "the output differs at line 2, column 101\n  expected ...\"a" + near + "1" + near +
                  "\"...\n  observed ...\"a" + near + "2" + near + "\"...\n" +
                  std::string(47, ' ') + "^\n");
}

TEST(Differences, SayWhichOutputStopsEarly) {
    EXPECT_THAT(difference_text(printing("ab"), {"a"}, MismatchKind::Stdout, 1),
                HasSubstr("expected \"ab\"\n  observed \"a\" and no more\n"));
    EXPECT_THAT(difference_text(printing(""), {"\033"}, MismatchKind::Stdout),
                AllOf(HasSubstr("expected \"\" and no more\n"), Not(HasSubstr("\033"))));
}

TEST(Differences, ShowACrashWithItsStandardError) {
    Evaluation expected = printing("");
    expected.behaviours[0].ending = Finished{Finished::Via::CalledExit, 4};
    EXPECT_EQ(difference_text(expected, {.errors = "bad pointer\n", .ending = Crashed{SIGSEGV}},
                              MismatchKind::Crash),
              "the ending differs\n  expected a call of exit, with status 4\n"
              "  observed crash SIGSEGV\nits standard error:\n  bad pointer\n");
}

TEST(Differences, ShowOnlyTheStartOfABuildsLog) {
    EXPECT_THAT(difference_text(printing(""), {.ending = BuildFailed{"1\n2\n3\n4\n5\n6\n7\n"}},
                                MismatchKind::Build),
                AllOf(HasSubstr("the build fails:\n  1\n"), EndsWith("  6\n  ...\n")));
}

TEST(Differences, SayWhyAProgramMustBeRefused) {
    Evaluation expected = printing("");
    expected.outcome = Outcome::Rejected;
    expected.obstacle = Obstacle{"'x' is not assigned"};
    EXPECT_THAT(difference_text(expected, {.ending = Accepted()}, MismatchKind::Build),
                HasSubstr("must refuse the program: 'x' is not assigned"));
}

TEST(Differences, GiveAnAddressAsAnOffset) {
    Evaluation expected = printing("");
    expected.behaviours[0].memory = {{.target = Region{Region::Kind::Heap}, .value = 16}};
    Observation observed;
    observed.memory = {{.target = Region{Region::Kind::Function}}};
    EXPECT_THAT(difference_text(expected, observed, MismatchKind::Memory),
                EndsWith("expected an address, 16 bytes from the start of its block\n"
                         "  observed a function's address\n"));
}

TEST(Behaviours, AreCountedAndOnlyTheForbiddenOnesAreFlagged) {
    const Evaluation expected{.behaviours = {{"0\n0\n"}, {"0\n1\n"}},
                              .exploration = Exploration{.weak = {true, false}, .may_hang = true}};
    const Observation observed{
        .output = "7\n",
        .observed_outcomes = {
            {"7\n", Finished(), 2}, {"0\n1\n", Finished(), 90}, {"", TimedOut(), 1}}};
    EXPECT_EQ(reports::observed_outcomes_text(expected, observed),
              "        0 ×  0 0  (sequential consistency forbids it)\n"
              "       90 ×  0 1\n"
              "        2 ×  7  FORBIDDEN\n"
              "        1 ×  no output, timeout\n");
    EXPECT_EQ(difference_text(expected, observed, MismatchKind::Stdout),
              "no schedule allows this behaviour: 7\n");
    EXPECT_THAT(reports::behaviours_text(expected), EndsWith("Some schedules never end.\n"));
}

TEST(DiffJson, AllowsAHangOnlyIfSomeScheduleNeverEnds) {
    const Language& language = *languages::families().front().dialects.front();
    const auto native = language.backends->native();
    for (const bool may_hang : {true, false}) {
        Evaluation expected = printing("");
        expected.exploration = Exploration{.weak = {false}, .may_hang = may_hang};
        harness::Triage triage{
            .trial = {language.semantics->parse("int main() { return 0; }", "p.c"), expected}};
        triage.arms.push_back({.backend = native.get()});
        triage.arms[0].examined.observed.observed_outcomes = {{"", TimedOut(), 1}};
        const auto json = nlohmann::json::parse(reports::diff_json({&triage, 1}, {}));
        EXPECT_EQ(json.at("files").at(0).at("backends").at(0).at("seen").at(1).at("allowed"),
                  may_hang);
    }
}

TEST(RunJson, GivesNoStatusWhereThereIsNoVerdict) {
    Evaluation evaluation = printing("so far");
    evaluation.outcome = Outcome::Undefined;
    evaluation.obstacle = Obstacle{.reason = "division by zero", .rule = "DIV"};
    EXPECT_EQ(nlohmann::json::parse(reports::run_json(evaluation, nullptr)),
              nlohmann::json::parse(R"({"outcome": "undefined", "stdout": "so far", "stderr": "",
                                        "reason": "division by zero", "rule": "DIV"})"));
}

class Derivations : public ::testing::Test {
  protected:
    Derivations() { evaluation.derivation.emplace(); }

    void add(std::size_t depth, const std::string& subject) {
        evaluation.derivation->judgements.push_back({depth, "RULE", subject});
    }
    [[nodiscard]] std::string text() const {
        return reports::derivation_text(*evaluation.derivation, {});
    }
    [[nodiscard]] std::string html() const { return reports::derivation_html({"p.c", evaluation}); }
    [[nodiscard]] std::string latex() const {
        return reports::derivation_latex({"p.c", evaluation});
    }

    Evaluation evaluation = printing("");
};

TEST_F(Derivations, ThatAreDeepStayWithinTheScreenAndThePage) {
    for (std::size_t depth = 0; depth < 300; ++depth) add(depth, "f()");
    EXPECT_THAT(text(), HasSubstr("+32 │ RULE  f()\n"));
    EXPECT_THAT(html(), HasSubstr("(depth 299)"));
    // A tree has at most 14 rows, and the rest become trees of their own.
    EXPECT_THAT(latex(), AllOf(HasSubstr("\\branch{22}"), HasSubstr("\\tree{22}")));
}

TEST_F(Derivations, ThatAreWideNameTheirPremisesByARange) {
    add(0, "block");
    for (int premise = 0; premise < 20; ++premise) add(1, "statement");
    EXPECT_THAT(latex(),
                AllOf(HasSubstr("\\branch{2} $\\cdots$ \\branch{21}"), HasSubstr("\\tree{21}")));
}

TEST_F(Derivations, ThatAreCutShortSaySoInEveryForm) {
    add(0, "main()");
    evaluation.derivation->truncated = true;
    EXPECT_THAT(text(), HasSubstr("Only the first 1 judgement"));
    EXPECT_THAT(html(), HasSubstr("Only the first 1 judgement"));
    EXPECT_THAT(latex(), HasSubstr(R"(Only\ the\ first\ 1\ judgement)"));
}

TEST_F(Derivations, ShowAProgramsTextAsText) {
    add(0, markup_text);
    add(1, "\\input{x} ≤ 'é' 日");
    evaluation.behaviours[0].output = markup_text;
    const Markup page = Markup::html(html());
    EXPECT_EQ(page.count(active_content), 0);
    EXPECT_EQ(page.at("//summary"), "RULE " + markup_text);
    EXPECT_THAT(latex(), HasSubstr(R"(\symbol{92}input\symbol{123}x\symbol{125}\ $\leq$\ )"
                                   R"(\symbol{13}é\symbol{13}\ [U+65E5])"));
}

}  // namespace
}  // namespace pmc::tests
