#include "reports/campaign/text.hpp"

#include <fmt/format.h>

#include "harness/campaign/coverage.hpp"
#include "reports/finding/text.hpp"
#include "support/text/text.hpp"

namespace pmc::reports {
namespace {

using harness::Finding;

std::string finding_text(const Finding& finding, std::size_t number, const Style& style) {
    const corpus::Case& stored = finding.stored;
    const bool is_new = finding.novelty == Finding::Novelty::New;
    const std::string title =
        stored.pattern.empty() ? "" : style(Style::Tone::Strong, pattern_text(stored)) + "\n  ";
    const std::string kind =
        fmt::format("{} {}", is_new ? "new" : "known",
                    mismatch_names[stored.kind.value_or(MismatchKind::Stdout)]);
    return fmt::format("\n{}. {}{} on {}, seen {}: {}\n{}", number, title,
                       style(is_new ? Style::Tone::Bad : Style::Tone::Doubtful, kind),
                       printable(stored.backend), counted(finding.count, "time"),
                       printable(finding.file.string()), finding_details(finding, style));
}

std::string coverage_text(const harness::CoverageSummary& coverage, std::string_view what) {
    constexpr std::size_t most_named = 6;
    if (coverage.total == 0) return {};
    std::string text = fmt::format("{}: {} of {}", what, coverage.covered(), coverage.total);
    if (!coverage.missing.empty() && coverage.missing.size() <= most_named)
        text += "; never reached: " + join(coverage.missing, ", ");
    return text + "\n";
}

}  // namespace

std::string verdict_text(const harness::CampaignReport& report, const Style& style) {
    if (report.state == harness::CampaignReport::State::Incomplete)
        return style(Style::Tone::Bad, "INCOMPLETE");
    return report.findings.empty() ? style(Style::Tone::Good, "OK")
                                   : style(Style::Tone::Bad, "MISMATCH");
}

std::string novelty_text(const harness::CampaignReport& report) {
    return fmt::format("{} new, {} known, {} fixed", report.count_of(Finding::Novelty::New),
                       report.count_of(Finding::Novelty::Known), report.fixed.size());
}

std::string progress_text(const harness::CampaignReport& report) {
    const double rate =
        report.seconds > 0 ? static_cast<double>(report.tally.lines) / report.seconds : 0;
    return fmt::format("{} and {} in {:.1f} s ({}/s), {}",
                       counted(report.tally.programs, "program"),
                       counted(report.tally.lines, "line"), report.seconds,
                       counted(static_cast<std::uint64_t>(rate), "line"),
                       counted(report.findings.size(), "finding"));
}

std::string new_finding_text(const Finding& finding) {
    const corpus::Case& stored = finding.stored;
    std::vector<std::string> clauses{pattern_text(stored), stored.explanation()};
    std::erase(clauses, "");
    if (clauses.empty()) clauses.push_back(stored.observed);
    if (stored.is_cut_short) clauses.emplace_back("shrinking was cut short");
    return printable(fmt::format("new finding {}: {}", finding.file.string(), join(clauses, "; ")));
}

std::string finding_details(const Finding& finding, const Style& style) {
    const corpus::Case& stored = finding.stored;
    std::string text = evidence_text(stored, finding.twin, Extent::Glance, style) +
                       labelled_line("why", stored.explanation());
    for (const std::string& pattern : finding.other_patterns)
        text += labelled_line("also", pattern);
    if (stored.is_cut_short) text += labelled_line("note", corpus::cut_short_note);
    if (finding.twin) text += labelled_line("twin file", corpus::twin_path(finding.file).string());
    return text + labelled_line("run", stored.command);
}

std::string campaign_text(const harness::CampaignReport& report, const Language& language,
                          const Style& style) {
    std::string text;
    for (std::size_t index = 0; index < report.findings.size(); ++index)
        text += finding_text(report.findings[index], index + 1, style);
    if (!text.empty()) text += "\n";
    for (const Path& file : report.fixed)
        text += fmt::format("{} {}\n", style(Style::Tone::Good, "fixed"), printable(file.string()));
    for (const Path& file : report.contested) {
        text +=
            fmt::format("{} {}: the third voter departs from the oracle too, so nobody is blamed\n",
                        style(Style::Tone::Doubtful, "contested"), printable(file.string()));
    }
    for (const Path& file : report.unreadable) {
        text += fmt::format("{} {}: `pmc replay` tells why\n",
                            style(Style::Tone::Doubtful, "unreadable"), printable(file.string()));
    }
    if (report.unreplayed > 0) {
        text += fmt::format("{} of the corpus could not be replayed in the time: raise --time\n",
                            counted(report.unreplayed, "case"));
    }
    const harness::Tally& tally = report.tally;
    const auto aside = [&](std::uint64_t count, std::string_view what) {
        if (count > 0) text += fmt::format("{} {}\n", counted(count, "program"), what);
    };
    aside(tally.without_verdict, "had no verdict");
    aside(tally.unconfirmed, "differed in a batch and not by hand, which blames nobody");
    aside(tally.unexamined, "differed, with no time left to examine why");
    text += coverage_text(harness::rule_coverage(tally, *language.semantics), "rules");
    text +=
        coverage_text(harness::context_coverage(tally, *language.semantics), "rules in context");
    if (!report.findings.empty() || !report.fixed.empty())
        text += fmt::format("findings: {}\n", novelty_text(report));
    if (report.merged) {
        for (const std::string& problem : report.merged->problems)
            text += style(Style::Tone::Bad, printable(problem)) + "\n";
        text += fmt::format("shards: {} of {}\n", report.merged->shards.size(), report.shard.count);
    }
    return text + fmt::format("{} {}{}\n", verdict_text(report, style), progress_text(report),
                              report.state == harness::CampaignReport::State::Interrupted
                                  ? ", interrupted"
                                  : "");
}

std::string replay_text(std::span<const harness::Replayed> cases,
                        std::span<const std::string> backends, const Style& style) {
    std::string text;
    std::size_t failed = 0;
    std::size_t open = 0;
    for (const harness::Replayed& replayed : cases) {
        if (replayed.no_verdict) {
            ++open;
            text += fmt::format("NO VERDICT {}: {}\n", printable(replayed.file.string()),
                                printable(*replayed.no_verdict));
        }
        const std::string head =
            style(Style::Tone::Bad, "FAIL") + " " + printable(replayed.file.string());
        failed += replayed.failed() ? 1U : 0U;
        if (replayed.oracle_differs) {
            text += fmt::format("{}: the case expects {}, but the oracle gives {}\n", head,
                                printable(replayed.stored.expect.value_or("")),
                                printable(*replayed.oracle_differs));
        }
        for (std::size_t index = 0; index < replayed.examinations.size(); ++index) {
            const harness::Examination& examined = replayed.examinations[index];
            if (!examined.mismatch) continue;
            text += fmt::format("{}: {} on {}: {}\n", head, mismatch_names[examined.mismatch->kind],
                                printable(backends[index]),
                                printable(harness::describe(examined.observed)));
        }
    }
    return text + fmt::format("{} passed, {} failed{}\n", cases.size() - failed - open, failed,
                              open > 0 ? fmt::format(", {} without a verdict", open) : "");
}

}  // namespace pmc::reports
