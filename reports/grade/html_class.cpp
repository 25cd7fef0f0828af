// Builds the teacher's page. `class_html`, at the end, joins the sections in page order.

#include <fmt/format.h>

#include <algorithm>

#include "reports/common/html.hpp"
#include "reports/common/html_parts.hpp"
#include "reports/grade/html.hpp"
#include "reports/grade/json.hpp"
#include "reports/grade/text.hpp"
#include "support/text/text.hpp"

namespace pmc::reports {

using harness::grade::CheckStatus;
using harness::grade::ClassReport;
using harness::grade::FeatureResult;
using harness::grade::Grade;

namespace {

constexpr std::string_view class_sheet = R"(
body { max-width: 84rem; }
.matrix { border-collapse: separate; border-spacing: 2px; font-size: 0.875rem; }
.matrix th, .matrix td { border: 0; padding: 0.1rem 0.5rem; }
.matrix thead th { vertical-align: bottom; }
.matrix .feature { padding: 0.3rem 0; text-align: center; font-weight: normal; }
.matrix .feature span { writing-mode: vertical-rl; transform: rotate(180deg); white-space: nowrap; }
.matrix tbody th { font-weight: normal; max-width: 14rem; min-width: 6rem; overflow-wrap: anywhere; }
.matrix tbody tr:hover th { background: var(--panel); }
.matrix .cell { padding: 0; }
.cell { min-width: 2.1rem; text-align: center; border-radius: 3px; font-size: 0.75rem; line-height: 1.6rem; }
span.cell { display: inline-block; margin-left: 0.6rem; }
.cell a { display: block; color: inherit; text-decoration: none; }
.passed { color: var(--good); background: #2da44e22; }
.failed { color: var(--bad); background: #e5484d44; font-weight: bold; }
.blocked { color: var(--doubtful); background: #d4a72c3a; }
.waived, .unrun { color: var(--faint); background: var(--panel); }
.matrix tfoot { color: var(--faint); }
.faults td { vertical-align: top; }
.attention { border: 2px solid var(--bad); border-radius: 6px; background: #e5484d14; padding: 0.6rem 1rem; margin: 1rem 0; }
.attention h2 { color: var(--bad); margin: 0; }
.attention p, .attention ul { margin: 0.3rem 0; overflow-wrap: anywhere; }
.attention ul { padding-left: 1.2rem; }
)";

std::string page_of(const Grade& grade) {
    return html_link_target((student_folder(grade) / "index.html").string());
}

/// This section comes first on the page, so that the teacher notices every zero.
std::string submissions_not_run(const ClassReport& report) {
    std::string items;
    std::size_t count = 0;
    for (const Grade& grade : report.grades) {
        if (grade.state == Grade::State::Graded) continue;
        ++count;
        items += fmt::format("<li><a href=\"{}\"><b>{}</b></a> ({}): {}</li>\n", page_of(grade),
                             html_escaped(grade.name),
                             grade.state == Grade::State::Ungraded ? "no score" : "scores 0",
                             html_prose(abbreviate(outcome_of(grade), 300)));
    }
    if (count == 0) return "";
    return fmt::format(R"(<section class="attention">
<h2>{} could not be built or called</h2>
<p>Look at each before you give its mark: the fault may lie in how it was handed in, or in a tool that this machine lacks.</p>
<ul>
{}</ul>
</section>
)",
                       counted(count, "submission"), items);
}

std::string class_figures(const ClassReport& report) {
    std::vector<double> scores;
    std::size_t flawless = 0;
    std::size_t unrun = 0;
    for (const Grade& grade : report.grades) {
        if (grade.state == Grade::State::Ungraded) continue;
        scores.push_back(grade.score());
        flawless += grade.score() == 100 ? 1U : 0U;
        unrun += grade.state != Grade::State::Graded ? 1U : 0U;
    }
    if (scores.empty()) return "";
    std::sort(scores.begin(), scores.end());
    const double median = (scores[scores.size() / 2] + scores[(scores.size() - 1) / 2]) / 2;
    return html_figures({{std::to_string(scores.size()), "graded"},
                         {fmt::format("{:.1f}", median), "median score"},
                         {std::to_string(flawless), "with full marks"},
                         {std::to_string(unrun), "without a working compiler"}});
}

std::string matrix_cell(const Grade& grade, std::size_t index) {
    const FeatureResult& feature = grade.features[index];
    const CheckStatus status = feature.status();
    std::string details = feature.name + ": " + std::string(harness::grade::status_names[status]);
    for (const auto& check : feature.checks) {
        if (check.status != CheckStatus::Passed)
            details += "\n" + check.name + ": " + status_of(check);
    }
    const double share = grade.share(feature);
    const std::string sign = share < 1                       ? fmt::format("{:.0f}", 100 * share)
                             : status == CheckStatus::Passed ? "✓"
                             : status == CheckStatus::Waived ? "–"
                                                             : "○";
    return fmt::format(R"(<td class="cell {}" title="{}"><a href="{}#feature-{}">{}</a></td>)",
                       harness::grade::status_names[status], html_escaped(details), page_of(grade),
                       index + 1, sign);
}

std::string matrix_row(const Grade& grade) {
    std::string html =
        fmt::format(R"(<tr><th scope="row"><a href="{}">{}</a></th><td class="number">{} {}</td>)",
                    page_of(grade), html_escaped(grade.name), score_of(grade),
                    html_bar(grade.score() / 100, "accent"));
    if (grade.state != Grade::State::Graded) {
        return html + fmt::format("<td class=\"unrun\" colspan=\"{}\">{}</td></tr>\n",
                                  grade.features.size(),
                                  html_escaped(abbreviate(outcome_of(grade), 110)));
    }
    for (std::size_t index = 0; index < grade.features.size(); ++index)
        html += matrix_cell(grade, index);
    return html + "</tr>\n";
}

std::string matrix(const ClassReport& report) {
    if (report.grades.empty()) return "";
    std::string head;
    std::string weights;
    for (const FeatureResult& feature : report.grades.front().features) {
        head += fmt::format(R"(<th class="feature" scope="col" title="{}"><span>{}</span></th>)",
                            html_escaped(feature.description), html_escaped(feature.name));
        weights += fmt::format(R"(<td class="cell">{:g}</td>)", feature.weight);
    }
    std::string rows;
    for (const Grade& grade : report.grades) rows += matrix_row(grade);
    return fmt::format(R"(<div class="scroll"><table class="matrix">
<thead><tr><th scope="col">Submission</th><th scope="col">Score</th>{}</tr></thead>
<tbody>
{}</tbody>
<tfoot><tr><td></td><td class="number">weight</td>{}</tr></tfoot>
</table></div>
<p class="faint"><span class="cell passed">✓</span> passed <span class="cell failed">75</span> failed, with the percentage earned
<span class="cell blocked">75</span> blocked by another feature's bug <span class="cell waived">–</span> waived</p>
)",
                       head, rows, weights);
}

std::string commonest_faults(const ClassReport& report) {
    constexpr std::size_t most_faults = 15;
    std::vector<harness::grade::CommonFault> faults = common_faults(report);
    if (faults.empty()) return "";
    faults.resize(std::min(faults.size(), most_faults));
    std::string html =
        "<h2>Commonest faults</h2>\n<div class=\"scroll\"><table "
        "class=\"faults\">\n<tr><th>Submissions</th>"
        "<th>Check</th><th>What should hold</th><th>Who</th></tr>\n";
    for (const auto& fault : faults) {
        std::vector<std::string> links;
        links.reserve(fault.students.size());
        for (const Grade* grade : fault.students) {
            links.push_back(fmt::format(R"(<a href="{}#bug-{}">{}</a>)", page_of(*grade),
                                        grade->bug_of(fault.check).value_or(0) + 1,
                                        html_escaped(grade->name)));
        }
        const double share =
            static_cast<double>(links.size()) / static_cast<double>(report.grades.size());
        html += fmt::format(
            "<tr><td class=\"number\">{} "
            "{}</td><td><code>{}</code></td><td>{}</td><td>{}</td></tr>\n",
            links.size(), html_bar(share, "bad"), html_escaped(fault.check.text()),
            html_escaped(fault.description), join(links, ", "));
    }
    return html + "</table></div>\n";
}

}  // namespace

std::string class_html(const ClassReport& report) {
    std::string body =
        fmt::format("<p class=\"faint\">{}</p>\n", html_escaped(conditions_of(report)));
    body += submissions_not_run(report);
    if (const auto outstanding = report.outstanding(); !outstanding.empty()) {
        body += fmt::format("<p class=\"bad\">Incomplete: there is no score yet for {}.</p>\n",
                            html_escaped(join(outstanding, ", ")));
    }
    for (const std::string& warning : report.warnings)
        body += fmt::format("<p class=\"doubtful\">Warning: {}</p>\n", html_escaped(warning));
    body += class_figures(report) + matrix(report) + commonest_faults(report);
    const std::string sheet = std::string(html_parts_sheet).append(class_sheet);
    return html_text({"Class report", sheet, body});
}

}  // namespace pmc::reports
