#include "reports/grade/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "reports/finding/text.hpp"
#include "reports/grade/json.hpp"
#include "support/text/text.hpp"

namespace pmc::reports {

using harness::grade::Bug;
using harness::grade::CheckResult;
using harness::grade::CheckStatus;
using harness::grade::ClassReport;
using harness::grade::FeatureResult;
using harness::grade::Grade;

namespace {

std::string features_with_status(const Grade& grade, CheckStatus status) {
    std::vector<std::string> names;
    for (const FeatureResult& feature : grade.features) {
        if (feature.status() == status) names.push_back(feature.name);
    }
    return join(names, ", ");
}

std::string student_text(const Grade& grade, const Style& style) {
    std::string text = printable(indented(join(grade.notes, "\n"), ""));
    if (grade.state != Grade::State::Graded) return text + printable(grade.trouble) + "\n\n";
    for (std::size_t index = 0; index < grade.bugs.size(); ++index)
        text += "\n" + bug_text(grade, index, style);
    text += "\n";
    for (const FeatureResult& feature : grade.features) {
        constexpr std::array tones{Style::Tone::Faint, Style::Tone::Good, Style::Tone::Doubtful,
                                   Style::Tone::Bad};
        const CheckStatus status = feature.status();
        text += fmt::format(
            "{:<14} {:>5.1f} of {:<5.1f} {}\n", printable(feature.name),
            grade.worth(feature) * grade.share(feature), grade.worth(feature),
            style(tones[static_cast<std::size_t>(status)], harness::grade::status_names[status]));
    }
    return text + "\n";
}

/// Lists the submissions that could not be run. It comes last, so that the teacher notices every
/// zero.
std::string unrun_text(const ClassReport& report, const Style& style) {
    std::string lines;
    std::size_t count = 0;
    for (const Grade& grade : report.grades) {
        if (grade.state != Grade::State::Unbuilt && grade.state != Grade::State::Unusable) continue;
        lines += fmt::format("  {}: {}\n", grade.name, abbreviate(outcome_of(grade), 160));
        ++count;
    }
    if (count == 0) return "";
    const std::string heading =
        fmt::format("{} got 0, since pmc could not build or call {}:", counted(count, "submission"),
                    count == 1 ? "it" : "them");
    return "\n" + style(Style::Tone::Bad, heading) + "\n" + lines;
}

}  // namespace

std::string score_of(const Grade& grade) {
    return grade.state == Grade::State::Ungraded ? "-" : fmt::format("{:.1f}", grade.score());
}

std::string outcome_of(const Grade& grade) {
    if (grade.state != Grade::State::Graded) {
        std::string cause = grade.trouble.substr(0, grade.trouble.find('\n'));
        if (cause.ends_with(':')) cause.pop_back();
        return printable((grade.state == Grade::State::Ungraded ? "not graded: " : "") + cause);
    }
    const std::string failed = features_with_status(grade, CheckStatus::Failed);
    const std::string blocked = features_with_status(grade, CheckStatus::Blocked);
    // The warning about repeatability comes first, since tables truncate long lines.
    return printable(std::string(grade.unrepeated > 0 ? "results do not repeat; " : "") +
                     (failed.empty() ? "no failure" : "fails " + failed) +
                     (blocked.empty() ? "" : "; blocked: " + blocked));
}

std::string status_of(const CheckResult& check) {
    if (check.blocker) {
        return fmt::format("blocked by {}, and {}", check.blocker->text(),
                           check.earns() ? "keeps its mark" : "earns nothing until that works");
    }
    if (!check.obstacle.empty()) return "blocked, and earns nothing: " + check.obstacle;
    return std::string(harness::grade::status_names[check.status]);
}

std::string public_conditions_of(const ClassReport& report) {
    std::string text = "dialect " + report.dialect;
    if (!report.waived.empty()) text += ", waiving " + join(report.waived, " ");
    if (report.scoring == harness::grade::Scoring::BlockedKeepMarks)
        text += ", scored by an older pmc in which blocked checks keep their marks";
    return printable(text);
}

std::string conditions_of(const ClassReport& report) {
    std::string text = fmt::format("{}, seed {}, {}", public_conditions_of(report), report.seed,
                                   counted(report.tests, "test"));
    if (report.shard.count > 1)
        text += fmt::format(", shard {}/{}", report.shard.index, report.shard.count);
    return printable(text);
}

std::vector<std::string> visible_lines(std::string_view output) {
    constexpr std::size_t most_lines = 30;
    std::vector<std::string> lines;
    for (const std::string_view line : lines_of(output)) {
        if (lines.size() == most_lines) {
            lines.emplace_back("...");
            break;
        }
        const bool shows = !line.empty() && printable(line) == line && trim(line) == line;
        lines.push_back(
            abbreviate(shows ? std::string(line) : quote(line.empty() ? "\n" : line), 300));
    }
    return lines;
}

std::string bug_text(const Grade& grade, std::size_t index, const Style& style) {
    const Bug& bug = grade.bugs[index];
    const corpus::Case& stored = bug.stored;
    std::string text =
        stored.pattern.empty() ? "" : style(Style::Tone::Strong, pattern_text(stored)) + "\n  ";
    text += printable(fmt::format("{}, in {} ({})\n", bug.file.string(), bug.checks.front().text(),
                                  grade.description_of(bug.checks.front())));
    text += evidence_text(stored, bug.twin, Extent::Whole, style);
    if (!bug.repeats) text += labelled_line("but", "it went right on a second try");
    for (const Bug::BrokenRule& rule : bug.rules)
        text += labelled_line("rule", rule.name + ": " + rule.reading);
    if (!bug.behaviour.empty()) text += labelled_line("hint", "it behaves as if " + bug.behaviour);
    if (stored.is_cut_short) text += labelled_line("note", "shrinking was cut short");
    return text + labelled_line("run", bug.command);
}

std::string feature_text(const Grade& grade, const FeatureResult& feature) {
    std::string text;
    for (const CheckResult& check : feature.checks)
        text += fmt::format("{}: {} ({})\n", check.name, status_of(check), check.description);
    for (std::size_t index = 0; index < grade.bugs.size(); ++index) {
        if (std::ranges::count(grade.bugs[index].checks, feature.name,
                               &harness::grade::CheckName::feature) > 0)
            text += "\n" + bug_text(grade, index);
    }
    return printable(text);
}

std::string class_text(const ClassReport& report, const Path& folder, const Style& style) {
    const bool is_alone = report.roster.size() == 1 && report.grades.size() == 1;
    std::string text = is_alone ? student_text(report.grades.front(), style) : "";
    std::size_t width = 0;
    for (const Grade& grade : report.grades) width = std::max(width, character_count(grade.name));
    for (const Grade& grade : report.grades) {
        const auto tone = grade.state != Grade::State::Graded ? Style::Tone::Bad
                          : grade.score() == 100              ? Style::Tone::Good
                                                              : Style::Tone::Strong;
        text += fmt::format(
            "{}{}  {}  {}\n", grade.name, std::string(width - character_count(grade.name), ' '),
            style(tone, fmt::format("{:>5}", score_of(grade))), abbreviate(outcome_of(grade), 110));
    }
    const Path page =
        (is_alone ? folder / student_folder(report.grades.front()) : folder) / "index.html";
    text += fmt::format("\n{}; see {}\n", conditions_of(report), printable(page.string()));
    return text + unrun_text(report, style);
}

std::string suite_text(const harness::grade::Suite& suite) {
    std::string text;
    for (const auto& feature : suite.features) {
        text +=
            fmt::format("{}, weight {}: {}\n", feature.name, feature.weight, feature.description);
        for (const auto& check : feature.checks) {
            text += fmt::format("  {:<26} {:>9}  {}{}{}\n", feature.name + "/" + check.name,
                                counted(check.tests.size(), "test"), check.description,
                                check.rules.empty() ? "" : " [" + join(check.rules, " ") + "]",
                                check.is_waived() ? " (waived)" : "");
        }
    }
    return printable(text);
}

}  // namespace pmc::reports
