// Text from a user or a compiler always goes in a code block or a code span, so it is never read as
// Markdown.

#include "reports/campaign/markdown.hpp"

#include <fmt/format.h>

#include "harness/campaign/coverage.hpp"
#include "reports/campaign/text.hpp"
#include "reports/finding/text.hpp"
#include "support/text/text.hpp"

namespace pmc::reports {
namespace {

/// Lengthens the fence until the text does not contain it.
std::string fence_for(std::string_view text, std::string fence) {
    while (text.find(fence) != std::string_view::npos) fence += '`';
    return fence;
}

std::string code_block(std::string_view text) {
    return fmt::format("\n{0}text\n{1}{0}\n", fence_for(text, "```"),
                       indented(printable(text), ""));
}

std::string finding_markdown(const harness::Finding& finding) {
    constexpr std::size_t most_in_title = 200;
    constexpr std::size_t most_in_block = 2400;
    const std::string pattern = abbreviate(pattern_text(finding.stored), most_in_title);
    const std::string title =
        pattern.empty() ? ""
                        : fmt::format("\n#### {0} {1} {0}\n", fence_for(pattern, "`"), pattern);
    return title + code_block(abbreviate(
                       fmt::format("{} on {}, seen {}\n{}", finding.file.filename().string(),
                                   finding.stored.backend, counted(finding.count, "time"),
                                   finding_details(finding, {})),
                       most_in_block));
}

std::string findings_section(const harness::CampaignReport& report,
                             harness::Finding::Novelty novelty, std::string_view title) {
    // GitHub drops a job summary of more than 1 MiB.
    constexpr std::size_t most_findings = 50;
    const std::size_t count = report.count_of(novelty);
    if (count == 0) return {};
    std::string text = fmt::format("\n### {}\n", title);
    std::size_t shown = 0;
    for (const harness::Finding& finding : report.findings) {
        if (finding.novelty != novelty) continue;
        if (shown++ == most_findings)
            return text + fmt::format("\nreport.json holds {} more.\n", count - most_findings);
        text += finding_markdown(finding);
    }
    return text;
}

std::string contested_section(const harness::CampaignReport& report) {
    constexpr std::size_t most_cases = 20;
    constexpr std::size_t most_in_block = 2400;
    if (report.contested.empty()) return {};
    std::string text =
        "\n### Contested\n\nThe referee also disagrees with pmc's expected result here, so no "
        "compiler "
        "is blamed. pmc itself may be wrong: please report these cases.\n";
    std::size_t shown = 0;
    for (const Path& file : report.contested) {
        if (shown++ == most_cases)
            return text + fmt::format("\nreport.json holds {} more.\n",
                                      report.contested.size() - most_cases);
        std::string block = file.filename().string() + "\n";
        if (const auto stored = report.contested_cases.find(file.filename());
            stored != report.contested_cases.end()) {
            block += corpus::format_case(stored->second);
        }
        text += code_block(abbreviate(block, most_in_block));
    }
    return text;
}

}  // namespace

std::string campaign_markdown(const harness::CampaignReport& report, const Language& language) {
    const harness::CoverageSummary rules =
        harness::rule_coverage(report.tally, *language.semantics);
    std::string text = fmt::format(
        "## pmc: {}, with {}\n\n{}{}. Seed {}, {} of {} rules.\n", verdict_text(report, {}),
        novelty_text(report), progress_text(report),
        report.state == harness::CampaignReport::State::Interrupted ? ", interrupted" : "",
        report.seed, rules.covered(), rules.total);
    if (report.merged && !report.merged->problems.empty())
        text += "\n### Problems\n" + code_block(join(report.merged->problems, "\n"));
    text += findings_section(report, harness::Finding::Novelty::New, "New");
    text += findings_section(report, harness::Finding::Novelty::Known, "Known");
    text += contested_section(report);
    if (report.fixed.empty()) return text;
    return text + "\n### Fixed\n" +
           code_block(join({report.fixed.begin(), report.fixed.end()}, "\n"));
}

}  // namespace pmc::reports
