// A program beside its twin: the token diff, and the layouts for a terminal.

#include <gmock/gmock.h>

#include "reports/finding/program_diff.hpp"
#include "reports/finding/text.hpp"

namespace pmc::tests {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::EndsWith;
using ::testing::HasSubstr;
using ::testing::Not;

/// Each row as "program|twin", with the marked tokens in brackets.
std::vector<std::string> bracketed_diff(std::string_view program, std::string_view twin) {
    const auto bracketed = [](const std::optional<reports::MarkedLine>& line) {
        std::string text;
        for (const reports::LinePiece& piece : line.value_or(reports::MarkedLine()))
            text += piece.is_marked ? "[" + piece.text + "]" : piece.text;
        return text;
    };
    std::vector<std::string> rows;
    for (const reports::DiffRow& row : reports::diff_programs(program, twin))
        rows.push_back(bracketed(row.program) + "|" + bracketed(row.twin));
    return rows;
}

TEST(ProgramDiff, MarksWholeTokens) {
    EXPECT_THAT(bracketed_diff("a = 2147483648;", "a = 2147483647;"),
                ElementsAre("a = [2147483648];|a = [2147483647];"));
    EXPECT_THAT(bracketed_diff("x <= é", "x < è"), ElementsAre("x [<= é]|x [< è]"));
    EXPECT_THAT(bracketed_diff("f((a = 1) + 2)", "f(1 + 3)"),
                ElementsAre("f([(a =] 1[)] + [2])|f(1 + [3])"));
}

TEST(ProgramDiff, KeepsEqualLinesLevel) {
    EXPECT_THAT(bracketed_diff("a\nif c {\n\tb\n}\nz\n", "a\nb\nz\ny\n"),
                ElementsAre("a|a", "[if c {]|", "    b|b", "[}]|", "z|z", "|[y]"));
    EXPECT_THAT(bracketed_diff("", "a"), ElementsAre("|[a]"));
}

class Evidence : public ::testing::Test {
  protected:
    using Side = corpus::AssemblyLine::Side;

    [[nodiscard]] std::string text(reports::Extent extent = reports::Extent::Glance) const {
        return reports::evidence_text(stored, twin, extent, {});
    }

    corpus::Case stored{
        .expect = "exit 255", .observed = "exit 0", .program = "f() {\n  return -1 >> 1;\n}\n"};
    corpus::Twin twin{.stored = {.expect = "exit 0", .program = "f() {\n  return 1 >> 1;\n}\n"}};
};

TEST_F(Evidence, HasTwoColumnsWithTheirResultsAndThenTheAssembly) {
    twin.assembly = {{Side::Case, "\tmovq\t$-1, %rax"},
                     {Side::Twin, "movq $1, %rax"},
                     {Side::Gap, ""},
                     {Side::Both, "shrq %rax"}};
    EXPECT_EQ(text(), R"(    program: goes wrong | twin: works
    f() {               | f() {
      return -1 >> 1;   |   return 1 >> 1;
             ^          |
    }                   | }
                        |
    expected  exit 255  | expected  exit 0
    observed  exit 0    | observed  as expected
  assembly  - program, + twin
    - movq $-1, %rax
    + movq $1, %rax
      ...
      shrq %rax
)");
    stored.refused_line = "\tshr $-1";
    EXPECT_THAT(text(), EndsWith("expected\n  assembly  the assembler refused: shr $-1\n"));
}

TEST_F(Evidence, PutsLongResultsAndTheInputBelowTheColumns) {
    stored.observed = std::string(50, 'x');
    stored.invocation = {.arguments = {"a", "b"}, .input = "4\n"};
    EXPECT_THAT(text(), EndsWith("| }\n  expected  exit 255\n  observed  " + stored.observed + R"(
  twin      exit 0, as expected
  args      "a" "b"
  stdin     "4\n"
)"));
}

TEST_F(Evidence, HasOneColumnIfTwoAreTooWide) {
    const std::string wide = std::string(50, 'w') + "\n";
    stored.program += wide;
    twin.stored.program += wide;
    EXPECT_THAT(text(), HasSubstr(R"(
    f() {
  -   return -1 >> 1;
             ^
  +   return 1 >> 1;
    }
    )" + wide + "  expected  exit 255\n"));
}

TEST_F(Evidence, LeavesOutTheLinesFarFromTheDifference) {
    for (int line = 0; line < 40; ++line) {
        stored.program += "line" + std::to_string(line) + "\n";
        twin.stored.program += "line" + std::to_string(line) + "\n";
    }
    EXPECT_THAT(text(), AllOf(HasSubstr("| line1\n    ..."), Not(HasSubstr("line2"))));
    EXPECT_THAT(text(reports::Extent::Whole), HasSubstr("| line39\n"));
    EXPECT_THAT(text(reports::Extent::ChangedLines),
                AllOf(HasSubstr("return -1"), Not(HasSubstr("f()"))));
}

}  // namespace
}  // namespace pmc::tests
