// Text from a user or a compiler always goes in a code block, so it is never read as Markdown.

#include "reports/campaign/markdown.hpp"

#include <fmt/core.h>

#include "harness/campaign/coverage.hpp"
#include "reports/campaign/text.hpp"
#include "support/text/text.hpp"

namespace pmc::reports {
namespace {

std::string code_block(std::string_view text, std::string_view language = "text") {
    std::string fence = "```";
    while (text.find(fence) != std::string_view::npos) fence += '`';
    return fmt::format("\n{0}{1}\n{2}{0}\n", fence, language, indented(printable(text), ""));
}

std::string findings_section(const harness::CampaignReport& report,
                             harness::Finding::Novelty novelty, std::string_view title) {
    // GitHub drops a job summary of more than 1 MiB.
    constexpr std::size_t most_findings = 50;
    constexpr std::size_t most_characters = 2000;
    const std::size_t count = report.count_of(novelty);
    if (count == 0) return {};
    std::string text = fmt::format("\n### {}\n", title);
    std::size_t shown = 0;
    for (const harness::Finding& finding : report.findings) {
        if (finding.novelty != novelty) continue;
        if (shown++ == most_findings)
            return text + fmt::format("\nreport.json holds {} more.\n", count - most_findings);
        text += code_block(
            abbreviate(
                fmt::format("// {}, seen {}\n{}", finding.file.filename().string(),
                            counted(finding.count, "time"), corpus::format_case(finding.stored)),
                most_characters),
            "c");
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
    if (report.fixed.empty()) return text;
    return text + "\n### Fixed\n" +
           code_block(join({report.fixed.begin(), report.fixed.end()}, "\n"));
}

}  // namespace pmc::reports
