// A class's grades in every form in which they reach a teacher, a student or a CI server.

#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "reports/grade/html.hpp"
#include "reports/grade/json.hpp"
#include "reports/grade/spreadsheet.hpp"
#include "reports/grade/tables.hpp"
#include "reports/grade/text.hpp"
#include "reports/grade/workbook.hpp"
#include "support/error.hpp"
#include "tests/reports/markup.hpp"

namespace pmc::tests {
namespace {

using harness::grade::Bug;
using harness::grade::CheckStatus;
using harness::grade::ClassReport;
using harness::grade::Grade;
using ::testing::AllOf;
using ::testing::AnyOf;
using ::testing::EndsWith;
using ::testing::HasSubstr;
using ::testing::Not;
using ::testing::StartsWith;
using ::testing::ThrowsMessage;

Grade flawless_grade(const std::string& name) {
    return {
        .name = name,
        .state = Grade::State::Graded,
        .features = {{"sums",
                      "+ and -",
                      3,
                      {{"add", "+ adds", CheckStatus::Passed, true},
                       {"subtract", "- subtracts", CheckStatus::Passed, true}}},
                     {"loops", "while", 1, {{"turns", "a loop turns", CheckStatus::Passed, true}}},
                     {"jumps", "goto", 1, {{"back", "goto goes back", CheckStatus::Waived}}}}};
}

/// Fails sums/subtract, which blocks loops/turns. That leaves 1.5 of the weight of 4.
Grade faulty_grade(const std::string& name) {
    Grade grade = flawless_grade(name);
    grade.notes = {"It is built with make."};
    grade.seconds = 2.5;
    grade.fingerprint = "f1ngerprint";
    grade.features[0].checks[1].status = CheckStatus::Failed;
    grade.features[1].checks[0].status = CheckStatus::Blocked;
    grade.features[1].checks[0].blocker = {"sums", "subtract"};
    grade.bugs = {{.checks = {{"sums", "subtract"}},
                   .file = "bug-1.c",
                   .stored = {.expect = "exit 0",
                              .output = "same\n2\n",
                              .kind = MismatchKind::Stdout,
                              .observed = "exit 0, stdout \"same\\n-2\\n\"",
                              .program = "print(5 - 3);\n"},
                   .observed_ending = "exit 0",
                   .observed_text = "same\n-2\n",
                   .rules = {{"SUB", "a ⇒ x", "a - b ⇒ x − y", "`-` subtracts."}},
                   .behaviour = "operands were swapped",
                   .command = "pmc diff bug-1.c"}};
    return grade;
}

Grade grade_in_trouble(const std::string& name, Grade::State state, const std::string& trouble) {
    Grade grade = flawless_grade(name);
    grade.state = state;
    grade.trouble = trouble;
    for (auto& feature : grade.features) {
        for (auto& check : feature.checks) {
            if (check.status == CheckStatus::Passed) check.status = CheckStatus::Failed;
        }
    }
    return grade;
}

class GradeReports : public ::testing::Test {
  protected:
    using Json = nlohmann::json;

    Grade& bob() { return report.grades[1]; }
    Bug& bug() { return bob().bugs[0]; }

    [[nodiscard]] std::string json() const { return reports::class_json(report, "marks"); }
    [[nodiscard]] Markup junit() const { return Markup::xml(reports::class_junit(report)); }
    Markup bobs_page() { return Markup::html(reports::student_html(report, bob())); }

    /// The JSON, with another value at one JSON pointer.
    [[nodiscard]] std::string changed(const std::string& pointer, const Json& value) const {
        Json all = Json::parse(json());
        all[Json::json_pointer(pointer)] = value;
        return all.dump();
    }

    /// Puts the text wherever a student, a compiler or a teacher chooses the words.
    void write_everywhere(const std::string& text) {
        bob().name = bob().features[0].name = bob().features[0].description = text;
        bob().features[0].checks[1].name = bob().features[0].checks[1].description = text;
        bob().features[1].checks[0].blocker = {text, text};
        bug().checks = {{text, text}};
        bug().stored.program = bug().stored.command = bug().command = bug().observed_text = text;
        report.grades[0].features[0].name = report.grades[0].features[0].description = text;
        report.grades[2].name = report.grades[2].trouble = text;
        bob().notes = report.warnings = report.waived = {text};
    }

    ClassReport report{
        .language = "pmc",
        .dialect = "cmm",
        .seed = 987654321,
        .suite = "5u1te",
        .tests = 40,
        .waived = {"jumps"},
        .roster = {"ann", "bob", "cyd", "dee"},
        .grades = {flawless_grade("ann"), faulty_grade("bob"),
                   grade_in_trouble("cyd", Grade::State::Unbuilt, "make failed:\nline 3: error"),
                   grade_in_trouble("dee", Grade::State::Ungraded, "the disk is full")},
        .warnings = {"notes.pdf is left out"}};
};

TEST_F(GradeReports, JsonHasTheDocumentedFields) {
    const Json all = Json::parse(json());
    for (const auto& [pointer, value] : std::vector<std::pair<std::string, Json>>{
             {"/pmc_grades", 2},
             {"/outstanding", Json::array({"dee"})},
             {"/submissions/0/score", 100},
             {"/submissions/1/name", "bob"},
             {"/submissions/1/score", 37.5},
             {"/submissions/1/features/0/weight", 3},
             {"/submissions/1/features/0/score", 50},
             {"/submissions/1/features/0/status", "failed"},
             {"/submissions/1/features/1/checks/0/status", "blocked"},
             {"/submissions/1/features/1/checks/0/blocked_by/check", "subtract"},
             {"/submissions/1/features/2/status", "waived"},
             {"/submissions/1/findings/0/kind", "stdout"},
             {"/submissions/1/findings/0/file", "marks/students/bob/bug-1.c"},
             {"/submissions/1/findings/0/rules/0/name", "SUB"},
             {"/submissions/1/findings/0/command", "pmc diff bug-1.c"},
             {"/submissions/2/state", "unbuilt"},
             {"/submissions/2/score", 0},
             {"/submissions/3/score", nullptr},
             {"/submissions/3/trouble", "the disk is full"}})
        EXPECT_EQ(all.at(Json::json_pointer(pointer)), value) << pointer;
}

TEST_F(GradeReports, JsonIsReadBackToTheByte) {
    report.shard = {2, 3};
    bob().unrepeated = 2;
    bob().features[0].checks[0] = {.name = "add", .status = CheckStatus::Blocked, .obstacle = "x"};
    bug().repeats = false;
    bug().observed_text = std::string("\xFF\0\n", 3);
    bug().stored.program = "puts(\"\xE9\");\n";
    const ClassReport read = reports::parse_class_json(json());
    EXPECT_EQ(reports::class_json(read, "marks"), json());
    EXPECT_EQ(reports::student_html(read, read.grades.at(1)), reports::student_html(report, bob()));
    EXPECT_EQ(read.grades.at(1).bugs.at(0).observed_text, bug().observed_text);
    EXPECT_EQ(read.grades.at(1).bugs.at(0).stored.program, bug().stored.program);
}

TEST_F(GradeReports, DamagedOrNewerJsonIsRefusedWithItsCause) {
    for (const auto& row : std::vector<std::pair<std::string, std::string>>{
             {changed("/pmc_grades", 3), "has format 3, and this pmc reads up to 2: upgrade pmc"},
             {changed("/pmc_grades", 0), "is damaged: pmc_grades"},
             {json().substr(0, 200), "is damaged: "},
             {"{}", "'pmc_grades' not found"},
             {changed("/shard/count", 0), "is damaged: shard"},
             {changed("/submissions/1/state", "lost"), "is damaged: state"},
             {changed("/submissions/1/name", "../bob"), "is damaged: a name"},
             {changed("/submissions/1/findings/0/file", "marks/.."), "is damaged: a name"},
             {changed("/submissions/1/findings/0/case", "unquoted"), "is damaged: case"},
             {changed("/submissions/1/findings/0/checks", Json::array()), "a finding's checks"}}) {
        EXPECT_THAT([&] { reports::parse_class_json(row.first); },
                    ThrowsMessage<UserError>(HasSubstr(row.second)));
    }
}

TEST_F(GradeReports, AStudentGetsNothingOfTheSeedOrTheOthers) {
    const std::string own = reports::student_json(report, bob());
    EXPECT_EQ(reports::parse_class_json(own).grades.at(0).score(), 37.5);
    EXPECT_THAT(own + reports::student_html(report, bob()) + reports::gradescope_json(bob()),
                Not(AnyOf(HasSubstr("987654321"), HasSubstr("5u1te"), HasSubstr("f1ngerprint"),
                          HasSubstr("cyd"), HasSubstr("notes.pdf"))));
}

TEST_F(GradeReports, GradescopeGetsPointsForEachFeatureOrTheCauseOfAZero) {
    const Json results = Json::parse(reports::gradescope_json(bob()));
    EXPECT_EQ(results.at("score"), 37.5);
    const Json& sums = results.at("tests").at(0);
    EXPECT_EQ(sums.at("score"), 37.5);
    EXPECT_EQ(sums.at("max_score"), 75);
    EXPECT_THAT(sums.at("output").get<std::string>(), HasSubstr("print(5 - 3);"));
    EXPECT_EQ(results.at("tests").at(1).at("output"),
              "turns: blocked by sums/subtract, and earns nothing until that works "
              "(a loop turns)\n");
    EXPECT_EQ(results.at("test_output_format"), "text");

    const Json unbuilt = Json::parse(reports::gradescope_json(report.grades[2]));
    EXPECT_EQ(unbuilt.at("output"), "make failed:\nline 3: error");
    EXPECT_EQ(unbuilt.at("tests"), Json::array());
}

TEST_F(GradeReports, CsvHasARowForEachAndLeavesBlankWhatDoesNotCount) {
    EXPECT_EQ(reports::class_csv(report),
              "name,score,state,bugs,\"sums\",\"loops\",\"jumps\",summary\r\n"
              "\"ann\",100.0,graded,0,100.0,100.0,,\"no failure\"\r\n"
              "\"bob\",37.5,graded,1,50.0,0.0,,\"fails sums; blocked: loops\"\r\n"
              "\"cyd\",0.0,unbuilt,0,0.0,0.0,,\"make failed\"\r\n"
              "\"dee\",,ungraded,0,,,,\"not graded: the disk is full\"\r\n");
}

TEST_F(GradeReports, NoCellOfTheCsvIsAFormula) {
    for (const auto& [name, cell] :
         {std::pair("=1+1", "'=1+1"), std::pair("+1", "'+1"), std::pair("-1", "'-1"),
          std::pair("@A1", "'@A1"), std::pair(" =1", " '=1"), std::pair("a;=1", "a;'=1"),
          std::pair("a\t=1", "a\t'=1"), std::pair(R"("=1",b)", R"(""'=1"",b)"),
          std::pair("Jean-Luc", "Jean-Luc")}) {
        bob().name = name;
        EXPECT_THAT(reports::class_csv(report),
                    HasSubstr("\r\n\"" + std::string(cell) + "\",37.5"));
    }
}

TEST_F(GradeReports, JunitHasACaseForEachCheckAndCountsThatAgree) {
    const Markup xml = junit();
    EXPECT_EQ(xml.count("/testsuites/testsuite"), 4);
    EXPECT_EQ(xml.count("//testsuite[@tests = count(testcase) and @failures = count(*/failure) and "
                        "@errors = count(*/error) and @skipped = count(*/skipped)]"),
              4);
    EXPECT_EQ(xml.at("//testsuite[@name='bob']//property[@name='score']/@value"), "37.5");
    EXPECT_EQ(xml.count("//testcase[@classname='bob.sums'][@name='add'][not(*)]"), 1);
    EXPECT_THAT(xml.at("//testcase[@classname='bob.sums'][@name='subtract']/failure"),
                HasSubstr("print(5 - 3);"));
    EXPECT_THAT(xml.at("//testcase[@classname='bob.loops']/skipped/@message"),
                StartsWith("blocked by sums/subtract"));
    EXPECT_EQ(xml.at("//testcase[@classname='bob.jumps']/skipped/@message"), "waived");
    EXPECT_EQ(xml.at("//testsuite[@name='cyd']//failure"), "make failed:\nline 3: error");
    EXPECT_EQ(xml.at("//testsuite[@name='dee']//error"), "the disk is full");
}

TEST_F(GradeReports, JunitKeepsMarkupAsText) {
    write_everywhere(markup_text);
    const Markup xml = junit();
    EXPECT_EQ(xml.count("//img"), 0);
    for (const char* path : {"//testsuite[2]/@name", "//testsuite[2]/testcase[failure]/@name",
                             "//testsuite[2]//failure/@message", "//testsuite[3]//failure"})
        EXPECT_EQ(xml.at(path), markup_text) << path;
}

TEST_F(GradeReports, JunitReplacesWhatXmlCannotHold) {
    write_everywhere(std::string("a\0b", 3) + "\033c\xFF-\uFFFE\uFFFF");
    EXPECT_EQ(junit().at("//testsuite[3]//failure"), "a\uFFFDb\uFFFDc\uFFFD-\uFFFD\uFFFD");
}

TEST_F(GradeReports, AClassWithNoGradeYetHasWellFormedReports) {
    report.grades.clear();
    EXPECT_EQ(junit().count("/testsuites[not(*)]"), 1);
    EXPECT_EQ(reports::class_csv(report), "name,score,state,bugs,summary\r\n");
    EXPECT_THAT(reports::class_html(report), HasSubstr("no score yet for ann, bob, cyd, dee"));
}

TEST_F(GradeReports, TheWorkbookHasNumbersAsNumbersAndNamesAsText) {
    report.grades[0].name = "=1+1";
    bob().name = markup_text;
    report.grades[2].name = "_x0041_";
    const ScratchFolder scratch;
    write_file(scratch / "grades.xlsx", reports::class_xlsx(report));
    const auto part = [&](const char* name) {
        return Markup::xml(output_of({"unzip", "-p", scratch / "grades.xlsx", name}));
    };
    const Markup sheet = part("xl/worksheets/sheet1.xml");
    const Markup strings = part("xl/sharedStrings.xml");
    const auto number_in = [&](const std::string& cell) {
        return sheet.at("//*[@r='" + cell + "'][not(@t)]");
    };
    const auto text_in = [&](const std::string& cell) {
        return strings.at("/*/*[1 + " + sheet.at("//*[@r='" + cell + "'][@t='s']") + "]");
    };
    EXPECT_EQ(sheet.count("//*[local-name()='f']"), 0);
    EXPECT_EQ(text_in("E1"), "sums");
    EXPECT_EQ(text_in("A2"), "=1+1");
    EXPECT_EQ(text_in("A3"), markup_text);
    EXPECT_EQ(text_in("A4"), "_x005F_x0041_");
    EXPECT_EQ(text_in("H3"), "fails sums; blocked: loops");
    EXPECT_EQ(number_in("B3"), "37.5");
    EXPECT_EQ(number_in("E3"), "50");
    // A waived feature and an ungraded submission are blank, since a 0 would lower an average.
    EXPECT_EQ(sheet.count("//*[@r='G3' or @r='B5']"), 0);
}

TEST(Workbook, NamesTheColumnsAfterZ) {
    reports::SheetRow row;
    for (std::size_t column = 1; column <= 703; ++column) row.emplace_back(column);
    const ScratchFolder scratch;
    write_file(scratch / "wide.xlsx", reports::workbook_bytes("Wide", {row}));
    const Markup sheet =
        Markup::xml(output_of({"unzip", "-p", scratch / "wide.xlsx", "xl/worksheets/sheet1.xml"}));
    for (const auto& [cell, number] :
         {std::pair("Z1", "26"), {"AA1", "27"}, {"ZZ1", "702"}, {"AAA1", "703"}})
        EXPECT_EQ(sheet.at(std::string("//*[@r='") + cell + "']"), number);
}

TEST_F(GradeReports, TheClassPageHasItsFiguresMatrixAndFaults) {
    const Markup html = Markup::html(reports::class_html(report));
    EXPECT_EQ(html.at("//div[text()='graded']/b"), "3");
    EXPECT_EQ(html.at("//div[text()='median score']/b"), "37.5");
    EXPECT_EQ(html.at("//*[@class='attention']//li[1]"), "cyd (scores 0): make failed");
    EXPECT_THAT(html.at("//*[@class='attention']//li[2]"), StartsWith("dee (no score)"));
    EXPECT_EQ(html.at("//tr[th='bob']/td[@class='cell failed']"), "50");
    EXPECT_EQ(html.at("//tr[th='bob']/td[@class='cell blocked']/a/@href"),
              "students/bob/index.html#feature-2");
    EXPECT_EQ(html.at("//tr[td='sums/subtract']//a/@href"), "students/bob/index.html#bug-1");
    EXPECT_EQ(bobs_page().count("//*[@id='feature-2' or @id='bug-1']"), 2);
    EXPECT_EQ(html.count("//p[.='Warning: notes.pdf is left out']"), 1);
}

TEST_F(GradeReports, ThePagesShowUsersTextAsText) {
    write_everywhere(markup_text);
    const Markup own = bobs_page();
    EXPECT_EQ(own.count(active_content), 0);
    EXPECT_EQ(own.at("//title"), markup_text);
    EXPECT_EQ(own.at("//h4[.='Program']/following::pre"), markup_text);

    const Markup unbuilt = Markup::html(reports::student_html(report, report.grades[2]));
    EXPECT_EQ(unbuilt.at("//h2[.='No test could be run']/following::pre"), markup_text);

    bob().name = "<b> é #1?%";
    const Markup whole = Markup::html(reports::class_html(report));
    EXPECT_EQ(whole.count(active_content), 0);
    EXPECT_EQ(whole.at("//th[@class='feature']/@title"), markup_text);
    EXPECT_EQ(whole.at("//tbody/tr[2]/th"), bob().name);
    EXPECT_EQ(whole.at("//tbody/tr[2]/th/a/@href"),
              "students/%3Cb%3E%20%C3%A9%20%231%3F%25/index.html");
}

TEST_F(GradeReports, AStudentsPageMarksOnlyTheLinesThatDiffer) {
    const Markup html = bobs_page();
    EXPECT_EQ(html.count("//mark"), 2);
    EXPECT_EQ(html.at("//div[h4='Expected']//mark"), "2");
    EXPECT_EQ(html.at("//div[h4='Observed']//mark"), "-2");
    EXPECT_EQ(html.at("//summary[b='SUB']/code"), "-");

    bug().observed_text = "same\n2 \n";
    EXPECT_EQ(bobs_page().at("//div[h4='Observed']//mark"), "\"2 \"");
    bug().observed_text = "";
    EXPECT_EQ(bobs_page().at("//div[h4='Observed']//mark"), "no output");
    bug().observed_text = "same\n2";
    EXPECT_THAT(bobs_page().at("//body"), HasSubstr("The outputs differ at their ends."));
}

TEST_F(GradeReports, ABugsPatternAndTwinAreStoredAndShown) {
    EXPECT_THAT(json(), Not(AnyOf(HasSubstr("pattern"), HasSubstr("twin"))));
    bug().stored.pattern = "<number> - <number>";
    bug().twin = {{.expect = "exit 0", .output = "8\n", .program = "print(5 + 3);\n"},
                  {{corpus::AssemblyLine::Side::Case, "subq"}}};
    const Json finding = Json::parse(json()).at("submissions").at(1).at("findings").at(0);
    EXPECT_EQ(finding.at("pattern"), "<number> - <number>");
    EXPECT_EQ(finding.at("twin"), "marks/students/bob/.twins/bug-1.c");

    report = reports::parse_class_json(json());
    EXPECT_THAT(reports::bug_text(bob(), 0),
                AllOf(StartsWith("<number> - <number>\n  bug-1.c, in sums/subtract"),
                      HasSubstr("| print(5 + 3);\n"), HasSubstr("- subq\n")));
    const Markup html = bobs_page();
    EXPECT_THAT(html.at("//h3"), StartsWith("Bug 1: <number> - <number>"));
    EXPECT_EQ(html.at("//*[@class='twins']/div[2]//mark"), "+");
    EXPECT_EQ(html.at("//div[h4='Observed']//mark"), "-2");
    EXPECT_THAT(html.at("//h4[.='Expected and observed']/following::pre"), HasSubstr("8\nexit 0"));
    EXPECT_EQ(html.count("//a[@href='.twins/bug-1.c']"), 1);
}

TEST_F(GradeReports, AStudentsPageShowsTheLogOfAFailedBuild) {
    bug().stored.kind = MismatchKind::Build;
    bug().observed_text = markup_text;
    EXPECT_EQ(bobs_page().at("//h4[.='Observed: it does not build']/following::pre"), markup_text);
}

TEST_F(GradeReports, ResultsThatDoNotRepeatAreFlaggedEverywhere) {
    bob().unrepeated = 1;
    bug().repeats = false;
    EXPECT_THAT(reports::class_csv(report), HasSubstr("\"results do not repeat; fails sums"));
    EXPECT_THAT(reports::bug_text(bob(), 0), HasSubstr("it went right on a second try"));
    EXPECT_THAT(bobs_page().at("//body"), AllOf(HasSubstr("Some results did not repeat"),
                                                HasSubstr("This result did not repeat")));
}

TEST_F(GradeReports, TheTerminalGetsATableThatEndsWithThoseWhoGotZero) {
    report.grades[0].name = "Zoé";
    EXPECT_EQ(reports::class_text(report, "marks", {}), R"(Zoé  100.0  no failure
bob   37.5  fails sums; blocked: loops
cyd    0.0  make failed
dee      -  not graded: the disk is full

dialect cmm, waiving jumps, seed 987654321, 40 tests; see marks/index.html

1 submission got 0, since pmc could not build or call it:
  cyd: make failed
)");
}

TEST_F(GradeReports, AClassOfOneAlsoGetsItsBugsAndPoints) {
    report.roster = {"bob"};
    report.grades = {faulty_grade("bob")};
    EXPECT_THAT(reports::class_text(report, "marks", {}), AllOf(HasSubstr(R"(
bug-1.c, in sums/subtract (- subtracts)
    print(5 - 3);
  expected  exit 0, stdout "same\n2\n"
  observed  exit 0, stdout "same\n-2\n"
  rule      SUB: `-` subtracts.
  hint      it behaves as if operands were swapped
  run       pmc diff bug-1.c

sums            37.5 of 75.0  failed
loops            0.0 of 25.0  blocked
)"),
                                                                EndsWith("bob/index.html\n")));
}

TEST_F(GradeReports, ABugWithThreadsExpectsAnyOfItsBehaviours) {
    bug().stored.behaviours = {"0\n", "1\n"};
    EXPECT_THAT(reports::bug_text(bob(), 0), HasSubstr(R"(exit 0, stdout one of "0\n" "1\n")"));
}

}  // namespace
}  // namespace pmc::tests
