// A campaign's report as JSON, text, Markdown and a page, and the mutation score.

#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "languages/registry.hpp"
#include "reports/campaign/html.hpp"
#include "reports/campaign/json.hpp"
#include "reports/campaign/markdown.hpp"
#include "reports/campaign/mutation_score.hpp"
#include "reports/campaign/text.hpp"
#include "support/text/text.hpp"
#include "tests/reports/markup.hpp"

namespace pmc::tests {
namespace {

using ::testing::AllOf;
using ::testing::EndsWith;
using ::testing::HasSubstr;
using ::testing::Not;
using ::testing::StartsWith;
using ::testing::ThrowsMessage;

const auto& language_named(std::string_view name, std::string_view dialect) {
    return languages::dialect_named(languages::family_named(name), dialect);
}

/// Every field has a value of its own, so that a reader or a writer cannot swap two unnoticed.
constexpr const char* stored_campaign = R"({
    "format": 1, "programs": 1200, "lines": 50000, "seconds": 20.0, "language": "imp",
    "dialect": "imp", "backends": ["./mcc"], "seed": 18446744073709551615, "seed_drawn": true,
    "limits": {"count": 5000, "seconds": 90.0}, "state": "interrupted",
    "findings": [
        {"kind": "stdout", "file": "cases/new.imp", "count": 7, "first_seconds": 12.5,
         "first_programs": 800, "backend": "./mcc", "new": true, "rules": ["CEVAL-SKIP"],
         "why": "rule CEVAL-SKIP", "symptom": {"class": "result", "signature": ""},
         "shape": [], "trigger": [], "origin": {"seed": 4, "number": 799, "avoid": ""},
         "cut_short": false,
         "case": "// expect: exit 0\n// why: rule CEVAL-SKIP\n// pmc-case: 1 dialect=imp kind=stdout seed=4 number=799 backend=\"./mcc\"\nskip\n"},
        {"kind": "build", "file": "cases/known.imp", "count": 1, "first_seconds": 0.5,
         "first_programs": 0, "backend": "./mcc", "new": false, "rules": [], "why": "",
         "symptom": {"class": "build", "signature": "syntax error"}, "shape": [], "trigger": [],
         "cut_short": false,
         "case": "// expect: exit 0\n// pmc-case: 1 dialect=imp kind=build backend=\"./mcc\"\nx := 1\n"}],
    "fixed": ["cases/fixed.imp"], "contested": ["cases/contested.imp"],
    "unreadable": ["cases/unreadable.imp"], "without_verdict": 3, "unconfirmed": 2, "unexamined": 1,
    "stage_seconds": {"generate": 1.0, "oracle": 2.0, "backend": 3.0, "compare": 4.0, "shrink": 5.0},
    "shard": {"index": 2, "count": 3},
    "resume": {"replayed": true, "next": 4000, "unfinished": [{"first": 3900, "end": 3950}]},
    "rule_firings": {"AEVAL-I": 2500, "CEVAL-SKIP": 1},
    "never_reached": {"contexts": []}})";

class CampaignReports : public ::testing::Test {
  protected:
    using Json = nlohmann::json;

    static harness::CampaignReport parse(const std::string& text) {
        return reports::parse_campaign_json(text, language_named);
    }

    /// The stored campaign, with another value at one JSON pointer.
    static std::string changed(const std::string& pointer, const Json& value) {
        Json all = Json::parse(stored_campaign);
        all[Json::json_pointer(pointer)] = value;
        return all.dump();
    }

    static const auto& imp() { return language_named("imp", "imp"); }
    [[nodiscard]] std::string json() const { return reports::campaign_json(report, imp()); }
    [[nodiscard]] std::string text() const { return reports::campaign_text(report, imp(), {}); }
    [[nodiscard]] std::string markdown() const { return reports::campaign_markdown(report, imp()); }
    [[nodiscard]] Markup page() const {
        return Markup::html(reports::campaign_html(report, imp()));
    }

    void make_incomplete_merge() {
        report.state = harness::CampaignReport::State::Incomplete;
        report.merged = {{1, 3}, {"shard 2/3 is missing"}};
    }

    harness::Finding& explained_finding() {
        harness::Finding& finding = report.findings[0];
        finding.stored.program = "x := 1 - 2\n";
        finding.stored.observed = "exit 1";
        finding.stored.pattern = "<number> - <number>";
        finding.stored.is_cut_short = true;
        finding.twin = {{.expect = "exit 3", .program = "x := 1 + 2\n"},
                        {{corpus::AssemblyLine::Side::Case, "subq"},
                         {corpus::AssemblyLine::Side::Twin, "addq"}}};
        return finding;
    }

    harness::CampaignReport report = parse(stored_campaign);
};

TEST_F(CampaignReports, JsonKeepsEveryField) {
    const Json written = Json::parse(json());
    Json expected = Json::parse(stored_campaign);
    expected.erase("never_reached");
    for (const auto& field : expected.items())
        EXPECT_EQ(written.at(field.key()), field.value()) << field.key();
    EXPECT_EQ(written.at("rules").at("covered"), 2);
    EXPECT_EQ(written.at("rules").at("total"), 2 + written.at("never_reached").at("rules").size());

    EXPECT_EQ(report.tally.programs, 1200U);
    EXPECT_EQ(report.tally.lines, 50000U);
    EXPECT_EQ(report.findings.at(0).stored.program, "skip\n");
}

TEST_F(CampaignReports, JsonOfAMergeHasItsShardsAndProblems) {
    make_incomplete_merge();
    report.limits = {};
    report = parse(json());
    const Json written = Json::parse(json());
    EXPECT_EQ(written.at("state"), "incomplete");
    EXPECT_EQ(written.at("shards"), Json::parse(R"({"merged": [1, 3], "count": 3})"));
    EXPECT_EQ(written.at("problems"), Json::array({"shard 2/3 is missing"}));
    EXPECT_EQ(written.at("limits"), Json::parse(R"({"count": null, "seconds": null})"));
    EXPECT_FALSE(written.contains("resume"));
}

TEST_F(CampaignReports, JsonKeepsTheBytesOfACaseThatIsNotUtf8) {
    report.findings[0].stored.program = "skip // \xE9\x01\n";
    EXPECT_EQ(parse(json()).findings[0].stored.program, "skip // \xE9\x01\n");
}

TEST_F(CampaignReports, JsonKeepsThePatternTheTwinAndItsAssembly) {
    corpus::Twin& twin = *explained_finding().twin;
    twin.stored.program += "// \xE9\n";
    const Json written = Json::parse(json()).at("findings");
    EXPECT_EQ(written.at(0).at("pattern"), "<number> - <number>");
    EXPECT_EQ(written.at(0).at("twin"), "cases/.twins/new.imp");
    EXPECT_EQ(written.at(0).at("cut_short"), true);
    EXPECT_FALSE(written.at(1).contains("pattern") || written.at(1).contains("twin"));

    const harness::CampaignReport read = parse(json());
    EXPECT_EQ(reports::campaign_json(read, imp()), json());
    EXPECT_EQ(read.findings[0].twin->stored.program, twin.stored.program);
    EXPECT_EQ(read.findings[0].twin->assembly, twin.assembly);
    EXPECT_THAT([&] { parse(replace_all(json(), R"("side": "twin")", R"("side": "top")")); },
                ThrowsMessage<reports::DamagedReport>(HasSubstr("'assembly'")));
}

TEST_F(CampaignReports, EveryFormOpensAFindingWithItsPatternAndShowsItsTwin) {
    EXPECT_EQ(reports::new_finding_text(explained_finding()),
              "new finding cases/new.imp: <number> - <number>; rule CEVAL-SKIP; shrinking was cut "
              "short");
    const auto shows_the_rest =
        AllOf(HasSubstr("| x := 1 + 2\n"), HasSubstr("+ addq\n"), HasSubstr("was cut short"));
    EXPECT_THAT(text(), AllOf(StartsWith("\n1. <number> - <number>\n  new stdout on ./mcc"),
                              HasSubstr("cases/.twins/new.imp\n"), shows_the_rest));
    EXPECT_THAT(markdown(),
                AllOf(HasSubstr("### New\n\n#### ` <number> - <number> `\n"), shows_the_rest));
    const Markup html = page();
    EXPECT_EQ(html.at("//*[@id='finding-1']/h3"), "<number> - <number>");
    EXPECT_EQ(html.at("//*[@class='twins']/div[1]//mark"), "-");
    EXPECT_EQ(html.at("//*[@class='twins']/div[2]//mark"), "+");
    EXPECT_EQ(html.at("//h4[.='Expected and observed']/following::pre"), "exit 3");
    EXPECT_EQ(html.at("//h4[starts-with(., 'Assembly')]/following::pre"), "- subq\n+ addq\n");
}

TEST_F(CampaignReports, EveryFormShowsThePatternsThatWereMerged) {
    explained_finding().other_patterns = {"<b> * 2"};
    report = parse(json());
    EXPECT_THAT(text(), HasSubstr("  also      <b> * 2\n"));
    EXPECT_THAT(markdown(), HasSubstr("<b> * 2\n"));
    EXPECT_EQ(page().at("//p[starts-with(., 'Also')]/code"), "<b> * 2");
}

TEST_F(CampaignReports, APatternATwinAndAssemblyStayText) {
    harness::Finding& finding = explained_finding();
    finding.stored.pattern = finding.stored.program = finding.stored.observed =
        finding.twin->stored.program = finding.twin->assembly[0].text =
            report.findings[1].stored.refused_line = markup_text + "\033[2J";
    finding.twin->stored.program += markup_text;
    EXPECT_EQ(page().count(active_content), 0);
    EXPECT_THAT(page().at("//h4[contains(., 'refused')]/following::pre"), StartsWith(markup_text));
    EXPECT_THAT(markdown(), HasSubstr("#### ```` " + markup_text));
    EXPECT_THAT(text() + markdown() + reports::new_finding_text(finding), Not(HasSubstr("\033")));
}

TEST_F(CampaignReports, JsonMayHoldUnknownFieldsAndRules) {
    const std::string before = json();
    for (const char* pointer : {"/later", "/findings/0/later", "/rule_firings/LATER"}) {
        report = parse(changed(pointer, 1));
        EXPECT_EQ(json(), before) << pointer;
    }
}

TEST_F(CampaignReports, DamagedJsonIsRefusedWithItsCause) {
    for (const auto& row : std::vector<std::pair<std::string, std::string>>{
             {std::string(stored_campaign, 100), "it stops being JSON at byte 101"},
             {R"({"format": 1, "programs": 1})", "'language' not found"},
             {changed("/programs", -1), "'programs'"},
             {changed("/seconds", -1), "'seconds'"},
             {changed("/seconds", "long"), "must be number"},
             {changed("/state", "asleep"), "'state'"},
             {changed("/shard/index", 4), "'shard'"},
             {changed("/resume/next", 3949), "'unfinished'"},
             {changed("/findings/0/file", "cases/.."), "'file'"},
             {changed("/findings/0/case", "skip"), "'case'"}}) {
        EXPECT_THAT([&] { parse(row.first); },
                    ThrowsMessage<reports::DamagedReport>(HasSubstr(row.second)));
    }
}

// pmc moves a damaged report aside and starts again, which it must never do to a sound file.
TEST_F(CampaignReports, ANewerOrForeignFileIsRefusedButNotCalledDamaged) {
    for (const auto& [stored, cause] :
         {std::pair(changed("/format", 2), "format 2, and this pmc reads up to 1: upgrade pmc"),
          std::pair(changed("/language", "cobol"), "no language 'cobol'"),
          std::pair(std::string("[]"), "no campaign's report")}) {
        try {
            parse(stored);
            ADD_FAILURE() << "accepted despite: " << cause;
        } catch (const reports::DamagedReport& damage) {
            ADD_FAILURE() << damage.what();
        } catch (const UserError& error) {
            EXPECT_THAT(error.what(), HasSubstr(cause));
        }
    }
}

TEST_F(CampaignReports, TextAccountsForEveryFindingFileAndProgram) {
    for (const char* line :
         {"1. new stdout on ./mcc, seen 7 times: cases/new.imp\n    skip\n  expected  exit 0\n",
          "2. known build on ./mcc, seen 1 time: cases/known.imp\n", "fixed cases/fixed.imp\n",
          "contested cases/contested.imp: ", "unreadable cases/unreadable.imp: ",
          "3 programs had no verdict\n", "2 programs differed in a batch and not by hand",
          "1 program differed, with no time left", "rules: 2 of ",
          "findings: 1 new, 1 known, 1 fixed\n"})
        EXPECT_THAT(text(), HasSubstr(line));
    EXPECT_THAT(text(), EndsWith("\nMISMATCH 1,200 programs and 50,000 lines in 20.0 s "
                                 "(2,500 lines/s), 2 findings, interrupted\n"));
}

TEST_F(CampaignReports, AnIncompleteMergeIsNeverOk) {
    report.findings.clear();
    EXPECT_THAT(text(), HasSubstr("\nOK "));
    make_incomplete_merge();
    EXPECT_THAT(text(), HasSubstr("shard 2/3 is missing\nshards: 2 of 3\nINCOMPLETE "));
    EXPECT_THAT(markdown(), AllOf(StartsWith("## pmc: INCOMPLETE"),
                                  HasSubstr("### Problems\n\n```text\nshard 2/3 is missing\n")));
    EXPECT_EQ(page().at("//h1"), "Campaign: INCOMPLETE");
    EXPECT_EQ(page().at("//h2[.='Problems']/following::pre"), "shard 2/3 is missing");
}

TEST_F(CampaignReports, NoReportPassesOnATerminalsControlCodes) {
    const std::string clears_the_screen = "\033[2J";
    report.findings[0].file = clears_the_screen + ".imp";
    report.findings[0].stored.backend = report.findings[0].stored.program = clears_the_screen;
    report.fixed = report.contested = report.unreadable = {clears_the_screen};
    report.merged = {{1}, {clears_the_screen}};
    EXPECT_THAT(text() + markdown() + json(), Not(HasSubstr("\033")));
}

TEST_F(CampaignReports, MarkdownFencesACaseWithMoreBackticksThanItHolds) {
    report.findings[0].stored.program = "```\n# heading\n";
    EXPECT_THAT(markdown(),
                AllOf(StartsWith("## pmc: MISMATCH, with 1 new, 1 known, 1 fixed\n"),
                      HasSubstr("### New\n\n````text\nnew.imp on ./mcc, seen 7 times\n"),
                      HasSubstr("\n    ```\n    # heading\n"), HasSubstr("\n````\n\n### Known\n"),
                      EndsWith("### Fixed\n\n```text\ncases/fixed.imp\n```\n")));
}

TEST_F(CampaignReports, MarkdownStaysUnderGitHubsLimit) {
    report.findings[0].stored.program = std::string(30'000, 'x');
    report.findings.assign(60, harness::Finding(report.findings[0]));
    const std::string summary = markdown();
    EXPECT_LT(summary.size(), 1U << 20U);
    EXPECT_THAT(summary, HasSubstr("report.json holds 10 more."));
}

TEST_F(CampaignReports, ThePageShowsUsersTextAsText) {
    corpus::Case& stored = report.findings[0].stored;
    stored.program = stored.backend = stored.why = stored.observed = stored.command = markup_text;
    report.findings[0].file = "<img src=x>.imp";
    report.backends = {markup_text};
    report.fixed = report.contested = {markup_text};
    const Markup html = page();
    EXPECT_EQ(html.count(active_content), 0);
    for (const char* heading : {"Program", "Observed", "To reproduce it", "Fixed"})
        EXPECT_EQ(html.at(std::string("//*[.='") + heading + "']/following::pre"), markup_text);
}

TEST_F(CampaignReports, ThePagePlotsFindingsByTimeAndCountsEachRule) {
    const Markup html = page();
    EXPECT_EQ(html.count("//svg//circle"), 2);
    EXPECT_EQ(html.at("//svg/a[1]/@href"), "#finding-2");
    EXPECT_THAT(html.at("//*[@id='finding-2']/h3"), StartsWith("known cases/known.imp"));
    EXPECT_EQ(html.at("//*[@id='finding-1']//b"), "CEVAL-SKIP");
    EXPECT_EQ(html.at("//div[code='AEVAL-I']/span"), "2,500 times");
    EXPECT_EQ(html.at("//div[code='AEVAL-X']/span"), "never");
    for (const auto& [seconds, last_tick] :
         {std::pair(20, "20 s"), std::pair(3600, "60 min"), std::pair(8 * 3600, "8 h")}) {
        report.seconds = seconds;
        EXPECT_EQ(page().at("//svg/text[last()]"), last_tick);
    }
}

TEST_F(CampaignReports, TheMutationScoreCountsAFaultThatWasNotFound) {
    const std::vector<harness::FaultScore> scores{{{"easy", "shows"}, report.findings[0], 12},
                                                  {{"hard", "hides"}}};
    EXPECT_THAT(
        reports::score_text(scores, 9),
        ::testing::ContainsRegex("\neasy +800 +12.50 +12  stdout\nhard +not found\n"
                                 "mutation score: 1 of 2 with seed 9; the median case has 12 "));
    const Json score = Json::parse(reports::score_json(scores, 9));
    EXPECT_EQ(score.at("found"), 1);
    EXPECT_EQ(score.at("total"), 2);
    EXPECT_EQ(score.at("faults").at(0).at("program"), "skip\n");
    EXPECT_EQ(score.at("faults").at(1),
              Json::parse(R"({"name": "hard", "description": "hides", "found": false})"));
}

}  // namespace
}  // namespace pmc::tests
