// Builds a campaign's report.html. `campaign_html`, at the end, joins the sections in page order.
// The plot of findings over time is inline SVG, so the page needs no script.

#include "reports/campaign/html.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "harness/campaign/coverage.hpp"
#include "reports/campaign/text.hpp"
#include "reports/common/html.hpp"
#include "reports/common/html_parts.hpp"
#include "reports/finding/html.hpp"
#include "reports/finding/text.hpp"
#include "support/text/text.hpp"

namespace pmc::reports {
namespace {

constexpr std::string_view campaign_sheet = R"(
.plot { width: 100%; max-width: 52rem; font-size: 12px; }
.plot text { fill: var(--faint); }
.plot line { stroke: var(--line); }
.plot path { fill: none; stroke: var(--accent); stroke-width: 2; }
.rules { columns: 21rem; column-gap: 2rem; font-size: 0.875rem; }
.rules div { display: flex; gap: 0.6rem; align-items: center; break-inside: avoid; }
.rules code { flex: 1; }
)";

/// The distance between an axis's ticks: 1, 2 or 5 times a power of ten.
double tick_step(double range) {
    const double rough = range / 6;
    const double unit = std::pow(10, std::floor(std::log10(rough)));
    for (const double factor : {1.0, 2.0, 5.0}) {
        if (factor * unit >= rough) return factor * unit;
    }
    return 10 * unit;
}

std::string findings_plot(const harness::CampaignReport& report) {
    const auto& findings = report.findings;
    std::vector<std::size_t> by_time(findings.size());
    std::iota(by_time.begin(), by_time.end(), 0);
    std::ranges::stable_sort(by_time, {},
                             [&](std::size_t index) { return findings[index].first_seconds; });
    const double seconds = std::max(
        {report.seconds, 0.1, findings.empty() ? 0 : findings[by_time.back()].first_seconds});
    const double most = std::max(1.0, static_cast<double>(findings.size()));
    const auto x_of = [&](double time) { return 40 + 740 * time / seconds; };
    const auto y_of = [&](double count) { return 190 - 175 * count / most; };

    std::string svg;
    const double count_step = std::max(1.0, tick_step(most));
    for (int tick = 0; tick * count_step <= most; ++tick) {
        svg += fmt::format(R"(<line x1="40" x2="780" y1="{0:.1f}" y2="{0:.1f}"/>)"
                           R"(<text x="32" y="{0:.1f}" dy="4" text-anchor="end">{1:g}</text>)",
                           y_of(tick * count_step), tick * count_step);
    }
    const auto [unit, symbol] = seconds > 4 * 3600 ? std::pair(3600.0, "h")
                                : seconds > 600    ? std::pair(60.0, "min")
                                                   : std::pair(1.0, "s");
    const double time_step = tick_step(seconds / unit);
    for (int tick = 0; tick * time_step * unit <= seconds; ++tick) {
        svg += fmt::format(R"(<text x="{:.1f}" y="210" text-anchor="middle">{:g} {}</text>)",
                           x_of(tick * time_step * unit), tick * time_step, symbol);
    }
    std::string path = fmt::format("M40 {:.1f}", y_of(0));
    std::string dots;
    double count = 0;
    for (const std::size_t index : by_time) {
        const harness::Finding& finding = findings[index];
        const double x = x_of(finding.first_seconds);
        const double y = y_of(++count);
        path += fmt::format("H{:.1f}V{:.1f}", x, y);
        dots += fmt::format(
            R"svg(<a href="#finding-{}"><circle cx="{:.1f}" cy="{:.1f}" r="4" fill="var(--{})">)svg"
            "<title>{}</title></circle></a>",
            index + 1, x, y, finding.novelty == harness::Finding::Novelty::New ? "bad" : "doubtful",
            html_escaped(finding.file.filename().string()));
    }
    return fmt::format(
        "<h2>Findings over time</h2>\n<svg class=\"plot\" viewBox=\"0 0 800 220\" role=\"img\" "
        "aria-label=\"The number of distinct findings, against the time since the start\">"
        "{}<path d=\"{}H780\"/>{}</svg>\n",
        svg, path, dots);
}

std::string headed_result(std::string_view heading, std::string_view result) {
    return fmt::format("<h4>{}</h4><pre class=\"wrapped\">{}</pre>", heading, html_escaped(result));
}

std::string finding_programs_html(const harness::Finding& finding) {
    const corpus::Case& stored = finding.stored;
    const std::string expected = headed_result("Expected", expected_text(stored));
    const std::string observed = headed_result("Observed", stored.observed);
    if (!finding.twin) {
        return fmt::format(
            "<div class=\"columns\"><div><h4>Program</h4>{}</div><div>{}{}</div></div>\n",
            html_code(stored.program), expected, observed);
    }
    const corpus::Case& twin = finding.twin->stored;
    return twins_html(
        {stored.program, fmt::format("<div class=\"results\"><div>{}</div><div>{}</div></div>",
                                     expected, observed)},
        {twin.program, headed_result("Expected and observed", expected_text(twin))});
}

std::string finding_title_html(const harness::Finding& finding) {
    const corpus::Case& stored = finding.stored;
    const bool is_new = finding.novelty == harness::Finding::Novelty::New;
    const std::string origin = fmt::format(
        R"(<span class="{}">{}</span> {} <span class="faint">on {}, seen {}</span>)",
        is_new ? "bad" : "doubtful", is_new ? "new" : "known", html_escaped(finding.file.string()),
        html_escaped(stored.backend), counted(finding.count, "time"));
    if (stored.pattern.empty()) return fmt::format("<h3>{}</h3>\n", origin);
    return fmt::format("<h3>{}</h3>\n<p>{}</p>\n", pattern_html(stored), origin);
}

std::string finding_html(const harness::Finding& finding, std::size_t number,
                         const Language& language) {
    const corpus::Case& stored = finding.stored;
    std::string html = fmt::format("<section class=\"card\" id=\"finding-{}\">\n", number) +
                       finding_title_html(finding) + finding_programs_html(finding) +
                       assembly_html(stored, finding.twin);
    if (stored.is_cut_short) {
        html += fmt::format("<p class=\"doubtful\">Note: {}.</p>\n",
                            html_prose(corpus::cut_short_note));
    }
    if (const std::string why = stored.explanation(); !why.empty())
        html += fmt::format("<p>{}</p>\n", html_escaped(why));
    for (const std::string& pattern : finding.other_patterns) {
        html += fmt::format("<p>Also counted as this bug: <code>{}</code></p>\n",
                            html_escaped(pattern));
    }
    for (const Rule& rule : language.semantics->rules()) {
        if (std::ranges::count(finding.rules, rule.name) > 0)
            html += fmt::format("<p><b>{}</b> {}</p>\n", html_escaped(rule.name),
                                html_prose(rule.reading));
    }
    return html +
           fmt::format("<h4>To reproduce it</h4><pre class=\"wrapped\">{}</pre>\n</section>\n",
                       html_escaped(stored.command));
}

std::string coverage_html(const harness::Tally& tally, const Language& language) {
    const auto rules = language.semantics->rules();
    const auto fired = [&](std::size_t rule) {
        return rule < tally.rules.size() ? tally.rules[rule] : 0;
    };
    const auto height = [](std::uint64_t times) { return std::log1p(static_cast<double>(times)); };
    std::uint64_t most = 1;
    for (std::size_t rule = 0; rule < rules.size(); ++rule) most = std::max(most, fired(rule));
    std::string html =
        "<h2>Coverage by rule</h2>\n<p class=\"faint\">How often each rule fired. The bars are "
        "logarithmic.</p>\n<div class=\"rules\">\n";
    for (std::size_t rule = 0; rule < rules.size(); ++rule) {
        if (!language.semantics->is_reachable(rule)) continue;
        html += fmt::format(
            "<div title=\"{}\"{}><code>{}</code><span class=\"number\">{}</span>{}</div>\n",
            html_escaped(rules[rule].reading), fired(rule) == 0 ? " class=\"bad\"" : "",
            html_escaped(rules[rule].name),
            fired(rule) == 0 ? "never" : counted(fired(rule), "time"),
            html_bar(height(fired(rule)) / height(most), "accent"));
    }
    return html + "</div>\n";
}

std::string titled_list(std::string_view title, const std::vector<std::string>& lines) {
    return lines.empty() ? "" : fmt::format("<h2>{}</h2>\n{}", title, html_code(join(lines, "\n")));
}

}  // namespace

std::string campaign_html(const harness::CampaignReport& report, const Language& language) {
    const harness::CoverageSummary rules =
        harness::rule_coverage(report.tally, *language.semantics);
    std::string body = fmt::format(
        "<p class=\"faint wrapped\">{}; dialect {}, seed {}; {}{}</p>\n",
        html_escaped(join(report.backends, ", ")), html_escaped(report.dialect), report.seed,
        html_escaped(progress_text(report)),
        report.state == harness::CampaignReport::State::Interrupted ? "; interrupted" : "");
    body +=
        html_figures({{std::to_string(report.tally.programs), "programs compared"},
                      {fmt::format("{} of {}", rules.covered(), rules.total), "rules fired"},
                      {std::to_string(report.findings.size()), "found: " + novelty_text(report)}});
    if (report.merged) body += titled_list("Problems", report.merged->problems);
    body += findings_plot(report);
    if (!report.findings.empty()) body += "<h2>Findings</h2>\n";
    for (std::size_t index = 0; index < report.findings.size(); ++index)
        body += finding_html(report.findings[index], index + 1, language);
    body += titled_list("Fixed", {report.fixed.begin(), report.fixed.end()});
    body += titled_list("Contested, so that nobody is blamed",
                        {report.contested.begin(), report.contested.end()});
    body += coverage_html(report.tally, language);
    const std::string sheet =
        std::string(html_parts_sheet).append(finding_sheet).append(campaign_sheet);
    return html_text({"Campaign: " + verdict_text(report, {}), sheet, body});
}

}  // namespace pmc::reports
