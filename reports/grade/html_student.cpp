// Builds a student's page: the score, a card for each bug, and a table of the features.
// `student_html`, at the end, joins the sections in page order.

#include <fmt/format.h>

#include <algorithm>

#include "reports/common/html.hpp"
#include "reports/common/html_parts.hpp"
#include "reports/finding/html.hpp"
#include "reports/grade/html.hpp"
#include "reports/grade/text.hpp"
#include "support/text/text.hpp"

namespace pmc::reports {

using harness::grade::Bug;
using harness::grade::CheckStatus;
using harness::grade::Grade;

namespace {

constexpr std::string_view student_sheet = R"(
body { max-width: 64rem; }
.features { width: 100%; }
.features td { vertical-align: top; overflow-wrap: anywhere; }
.features td:first-child { white-space: nowrap; }
.features tr:target { background: var(--panel); }
.features ul { margin: 0.3rem 0; padding-left: 1.2rem; }
.rule { display: inline-block; text-align: center; max-width: 100%; box-sizing: border-box; }
.rule span { display: block; border-top: 1px solid var(--ink); }
.card p { margin: 0.3rem 0; }
)";

std::string_view tone_of(CheckStatus status) {
    return enum_names<CheckStatus>("faint", "good", "doubtful", "bad")[status];
}

/// The expected or the observed result, with the lines that differ from the other highlighted.
std::string result_html(const std::vector<std::string>& lines, const std::string& ending,
                        const std::vector<std::string>& other_lines,
                        const std::string& other_ending) {
    const auto marked = [](const std::string& text, bool differs) {
        return differs ? "<mark>" + html_escaped(text) + "</mark>" : html_escaped(text);
    };
    std::string html = "<pre class=\"wrapped\">\n";
    if (lines.empty() && !other_lines.empty()) html += "<i>" + marked("no output", true) + "</i>\n";
    for (std::size_t index = 0; index < lines.size(); ++index)
        html += marked(lines[index],
                       index >= other_lines.size() || lines[index] != other_lines[index]) +
                "\n";
    return html + "<i class=\"faint\">" + marked(ending, ending != other_ending) + "</i></pre>";
}

std::vector<std::string> expected_lines(const corpus::Case& stored) {
    return visible_lines(stored.output + join(stored.behaviours, "or\n"));
}

/// The expected result, with nothing highlighted.
std::string expectation_html(const corpus::Case& stored) {
    const std::string ending = stored.expect.value_or("");
    return result_html(expected_lines(stored), ending, expected_lines(stored), ending);
}

/// The program with its `results`, which are a row of columns, and the twin with its own.
std::string bug_programs_html(const Bug& bug, const std::string& results) {
    if (!bug.twin) {
        return fmt::format("<div class=\"columns\"><div><h4>Program</h4>{}</div>{}</div>\n",
                           html_code(bug.stored.program), results);
    }
    const corpus::Case& twin = bug.twin->stored;
    return twins_html({bug.stored.program, "<div class=\"results\">" + results + "</div>"},
                      {twin.program, "<h4>Expected and observed</h4>" + expectation_html(twin)});
}

std::string comparison_html(const Bug& bug) {
    const std::string ending = bug.stored.expect.value_or("");
    if (bug.stored.kind == MismatchKind::Build && ending != name_of(Outcome::Rejected)) {
        return bug_programs_html(
                   bug, "<div><h4>Expected</h4>" + expectation_html(bug.stored) + "</div>") +
               fmt::format("<h4>Observed: it does not build</h4><pre class=\"wrapped\">{}</pre>\n",
                           html_escaped(bug.observed_text));
    }
    const auto expected = expected_lines(bug.stored);
    const auto observed = visible_lines(bug.observed_text);
    std::string html = bug_programs_html(
        bug, fmt::format("<div><h4>Expected</h4>{}</div><div><h4>Observed</h4>{}</div>",
                         result_html(expected, ending, observed, bug.observed_ending),
                         result_html(observed, bug.observed_ending, expected, ending)));
    if (expected == observed && ending == bug.observed_ending)
        html += "<p>The outputs differ at their ends. The first command below shows where.</p>\n";
    return html;
}

std::string rules_html(const Bug& bug) {
    std::string html =
        bug.rules.size() > 1 ? "<h4>The rules at stake</h4>\n" : "<h4>The rule</h4>\n";
    for (const Bug::BrokenRule& rule : bug.rules) {
        html += fmt::format(
            "<details><summary><b>{}</b> {}</summary><pre "
            "class=\"rule\">{}<span>{}</span></pre></details>\n",
            html_escaped(rule.name), html_prose(rule.reading), html_escaped(rule.premises),
            html_escaped(rule.conclusion));
    }
    return bug.rules.empty() ? "" : html;
}

std::string bug_html(const Grade& grade, std::size_t index) {
    const Bug& bug = grade.bugs[index];
    std::vector<std::string> checks;
    checks.reserve(bug.checks.size());
    for (const auto& name : bug.checks) checks.push_back(name.text());
    std::string html = fmt::format(
        "<section class=\"card\" id=\"bug-{0}\">\n<h3>Bug {0}{1} <span class=\"faint\">in "
        "{2}</span></h3>\n"
        "<p>Under test: {3}.</p>\n",
        index + 1, bug.stored.pattern.empty() ? "" : ": " + pattern_html(bug.stored),
        html_escaped(join(checks, ", ")), html_escaped(grade.description_of(bug.checks.front())));
    if (!bug.behaviour.empty())
        html += fmt::format("<p><b>It behaves as if {}.</b></p>\n", html_escaped(bug.behaviour));
    if (!bug.repeats)
        html += "<p class=\"doubtful\">This result did not repeat: a second try went right.</p>\n";
    if (bug.stored.is_cut_short)
        html +=
            "<p class=\"doubtful\">Shrinking was cut short, so a shorter program may show it "
            "too.</p>\n";
    html += comparison_html(bug) + assembly_html(bug.stored, bug.twin) + rules_html(bug);
    if (bug.twin) {
        const std::string file = corpus::twin_path(bug.file).string();
        html += fmt::format("<p class=\"faint\">The twin is in <a href=\"{}\">{}</a>.</p>\n",
                            html_link_target(file), html_escaped(file));
    }
    return html + fmt::format(
                      "<h4>To reproduce it, with <a href=\"{}\">{}</a> in your folder</h4>\n"
                      "<pre class=\"wrapped\">{}</pre>\n<details><summary class=\"faint\">Without "
                      "pmc</summary>"
                      "<pre class=\"wrapped\">{}</pre></details>\n</section>\n",
                      html_link_target(bug.file.string()), html_escaped(bug.file.string()),
                      html_escaped(bug.command), html_escaped(bug.stored.command));
}

std::string features_html(const Grade& grade) {
    std::string html =
        "<h2>Features</h2>\n<div class=\"scroll\"><table class=\"features\">\n"
        "<tr><th>Feature</th><th class=\"number\">Points</th><th>Checks</th></tr>\n";
    for (std::size_t index = 0; index < grade.features.size(); ++index) {
        const auto& feature = grade.features[index];
        const CheckStatus status = feature.status();
        std::string checks;
        for (const auto& check : feature.checks) {
            const auto bug = grade.bug_of(
                check.blocker.value_or(harness::grade::CheckName{feature.name, check.name}));
            checks += fmt::format(
                "<li>{}: <span class=\"{}\">{}</span>{}</li>", html_escaped(check.description),
                tone_of(check.status), html_escaped(status_of(check)),
                bug ? fmt::format(R"( (<a href="#bug-{0}">bug {0}</a>))", *bug + 1) : "");
        }
        html += fmt::format(
            "<tr id=\"feature-{}\"><td>{}</td><td class=\"number\">{:.1f} of "
            "{:.1f}</td><td><details{}>"
            "<summary><span class=\"{}\">{}</span> <span "
            "class=\"faint\">{}</span></summary><ul>{}</ul>"
            "</details></td></tr>\n",
            index + 1, html_escaped(feature.name), grade.worth(feature) * grade.share(feature),
            grade.worth(feature), status >= CheckStatus::Blocked ? " open" : "", tone_of(status),
            harness::grade::status_names[status], html_escaped(feature.description), checks);
    }
    return html + "</table></div>\n";
}

}  // namespace

std::string student_html(const harness::grade::ClassReport& report, const Grade& grade) {
    std::string body =
        fmt::format("<p class=\"faint\">{}</p>\n", html_escaped(public_conditions_of(report)));
    if (grade.state == Grade::State::Graded) {
        const auto passed = std::ranges::count(grade.features, CheckStatus::Passed,
                                               &harness::grade::FeatureResult::status);
        body += html_figures(
            {{score_of(grade), "out of 100"},
             {fmt::format("{} of {}", passed, grade.features.size()), "features passed"},
             {std::to_string(grade.bugs.size()), grade.bugs.size() == 1 ? "bug" : "bugs"}});
        if (grade.unrepeated > 0) {
            body +=
                "<p class=\"doubtful\">Some results did not repeat: the same program went wrong on "
                "one try and right on another.</p>\n";
        }
        if (!grade.bugs.empty())
            body +=
                "<h2>Bugs</h2>\n<p>The most basic come first: mending one may mend later "
                "ones.</p>\n";
        for (std::size_t index = 0; index < grade.bugs.size(); ++index)
            body += bug_html(grade, index);
        body += features_html(grade);
    } else {
        body += html_figures({{score_of(grade), "out of 100"}});
        body += grade.state == Grade::State::Ungraded
                    ? "<h2>Not graded, through no fault of the submission</h2>\n"
                    : "<h2>No test could be run</h2>\n";
        body += fmt::format("<pre class=\"wrapped\">{}</pre>\n", html_escaped(grade.trouble));
    }
    if (!grade.notes.empty())
        body += fmt::format("<h2>How it was run</h2>\n<p class=\"wrapped\">{}</p>\n",
                            html_escaped(join(grade.notes, " ")));
    const std::string sheet =
        std::string(html_parts_sheet).append(finding_sheet).append(student_sheet);
    return html_text({grade.name, sheet, body});
}

}  // namespace pmc::reports
