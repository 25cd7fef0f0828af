// Derivations, and `pmc explain`.
#include <gmock/gmock.h>

#include "support/text/text.hpp"
#include "tests/cli/pmc.hpp"

namespace pmc::tests {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

class Trace : public testing::Test {
  protected:
    Trace() {
        desk.write("p.c", R"(int main() {
    try { throw E(2 + 3); }
    catch (E x) { puts("<b>&$_%"); }
    return 0;
})");
    }

    static std::size_t occurrences(const std::string& text, std::string_view part) {
        return (text.size() - replace_all(text, part, "").size()) / part.size();
    }

    Desk desk;
};

TEST_F(Trace, ShowsRulesSourceFlagsAndValues) {
    EXPECT_THAT(
        desk.pmc({"run", "p.c", "--trace"}).out,
        AllOf(testing::StartsWith("<b>&$_%\n\n   PROG  p.c  ⇒ nil, 0\n"),
              HasSubstr("THROW  throw E(2 + 3);  ⇒ E, 5\n"), HasSubstr("ADD  2 + 3  ⇒ nil, 5\n"),
              HasSubstr("RETURN^Some  return 0;  ⇒ ret, 0\n")));
}

TEST_F(Trace, IsCutByLineAndDepth) {
    EXPECT_EQ(desk.pmc({"run", "p.c", "--line", "3", "--depth", "1"}).out, R"(<b>&$_%

3  BLOCK^1  { puts("<b>&$_%"); }  ⇒ nil, 8
3  │ EXPR  puts("<b>&$_%");  ⇒ nil, 8  [+]
)");
    EXPECT_THAT(desk.pmc({"run", "p.c", "--line", "9"}).err, HasSubstr("starts on line 9"));
}

TEST_F(Trace, LeadsUpToWhereTheRunGetsStuck) {
    desk.write("p.c", "int main() { return 1 / 0; }");
    const Ran ran = desk.pmc({"run", "p.c", "--trace"});
    EXPECT_THAT(ran.out, AllOf(HasSubstr("DIV  1 / 0\n"), HasSubstr("CST  0  ⇒ nil, 0\n")));
    EXPECT_THAT(ran.err, HasSubstr("rule DIV needs"));
}

TEST_F(Trace, BecomesAPageThatFoldsAndLoadsNothing) {
    EXPECT_EQ(desk.pmc({"run", "p.c", "--html", "p.html"}).out, "<b>&$_%\n");
    const std::string page = desk.read("p.html");
    EXPECT_THAT(page,
                AllOf(HasSubstr("&lt;b&gt;&amp;$_%"), HasSubstr("TRY^s"), Not(HasSubstr("<script")),
                      Not(HasSubstr("http:")), Not(HasSubstr("https:"))));
    EXPECT_GT(occurrences(page, "<details"), 5);
    EXPECT_EQ(occurrences(page, "<details"), occurrences(page, "</details>"));
    EXPECT_THAT(desk.pmc({"run", "p.c", "--html", "p.c"}).err, HasSubstr("would overwrite"));
}

TEST_F(Trace, BecomesLatexWithOneInferenceForEachJudgement) {
    const Ran ran = desk.pmc({"run", "p.c", "--trace", "--latex", "p.tex"});
    const std::string latex = desk.read("p.tex");
    EXPECT_EQ(occurrences(latex, "\n\\infer{"), lines_of(ran.out).size() - 2);
    EXPECT_EQ(occurrences(latex, "{"), occurrences(latex, "}"));
    EXPECT_THAT(latex, HasSubstr(R"(\symbol{38}\symbol{36}\symbol{95}\symbol{37})"));
}

TEST(Explain, FindsARuleUnderAnySpelling) {
    const Desk desk;
    EXPECT_THAT(desk.pmc({"explain", "div"}).out,
                AllOf(HasSubstr("v₂ ≠ 0"), HasSubstr("─ DIV\n"), HasSubstr("toward zero")));
    EXPECT_THAT(desk.pmc({"explain", "WHILE^{brk,⊤}"}).out, HasSubstr("─ WHILE^brk,true\n"));
    EXPECT_THAT(desk.pmc({"explain", "try"}).out,
                AllOf(HasSubstr("─ TRY^s\n"), HasSubstr("─ TRY^nil\n")));
    const Ran typo = desk.pmc({"explain", "whle"});
    EXPECT_EQ(typo.status, 2);
    EXPECT_THAT(typo.err, HasSubstr("did you mean WHILE?"));
}

}  // namespace
}  // namespace pmc::tests
