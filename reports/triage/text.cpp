// The terminal output of `pmc diff`. `triage_text`, at the end, prints a headline and then the
// details. Backends that went wrong in the same way are grouped, so each difference appears once.

#include "reports/triage/text.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "harness/check/compare.hpp"
#include "reports/triage/behaviours.hpp"
#include "reports/triage/difference.hpp"
#include "support/text/text.hpp"

namespace pmc::reports {
namespace {

using harness::Triage;
using Tone = Style::Tone;

std::string place_of(const Source* source, Span span) {
    if (source == nullptr || span.nowhere()) return {};
    const Location location = source->locate(span);
    return fmt::format("{}:{}:{}", printable(location.file), location.line, location.column);
}

/// `words`, followed by the span's location and an excerpt of the source there.
std::string located_excerpt(std::string_view words, const Source* source, Span span) {
    const std::string place = place_of(source, span);
    if (place.empty()) return {};
    return fmt::format("{} {}:\n{}", words, place, excerpt(source->locate(span)));
}

std::string call_stack_text(const Obstacle& obstacle, const Source* source) {
    constexpr std::size_t shown_at_each_end = 3;
    const std::vector<Note>& frames = obstacle.call_stack;
    if (frames.empty()) return {};
    std::string text = "call stack:\n";
    for (std::size_t index = 0; index < frames.size(); ++index) {
        if (index >= shown_at_each_end && index + shown_at_each_end < frames.size()) {
            const std::size_t left_out =
                std::max(obstacle.call_depth, frames.size()) - 2 * shown_at_each_end;
            if (index == shown_at_each_end)
                text += fmt::format("  ... {}\n", counted(left_out, "more call"));
            continue;
        }
        const std::string place = place_of(source, frames[index].span);
        text += fmt::format("  {}{}\n", printable(frames[index].text),
                            place.empty() ? "" : ", called at " + place);
    }
    return text;
}

std::string obstacle_details(const Obstacle& obstacle, const Source* source) {
    std::string text = located_excerpt("at", source, obstacle.span);
    if (!obstacle.rule.empty()) {
        text += obstacle.premise.empty()
                    ? fmt::format("rule {}\n", obstacle.rule)
                    : fmt::format("rule {} needs: {}\n", obstacle.rule, obstacle.premise);
    }
    for (const std::string& reading : obstacle.readings) {
        text += fmt::format(
            "{} {}\n",
            &reading == obstacle.readings.data() ? "the reading taken:" : "the other reading:",
            printable(reading));
    }
    for (const Note& note : obstacle.notes) {
        const std::string located =
            located_excerpt(printable(note.text) + ", at", source, note.span);
        text += located.empty() ? printable(note.text) + "\n" : located;
    }
    return text + call_stack_text(obstacle, source);
}

std::string names_of(const std::vector<const Triage::Arm*>& arms) {
    std::vector<std::string> names;
    names.reserve(arms.size());
    for (const Triage::Arm* arm : arms) names.push_back(printable(arm->backend->name()));
    return join(names, ", ");
}

/// The backends that depart from the oracle, grouped by what they did.
std::vector<std::vector<const Triage::Arm*>> mismatch_groups(const Triage& triage) {
    std::vector<std::vector<const Triage::Arm*>> groups;
    for (const Triage::Arm& arm : triage.arms) {
        if (!arm.examined.mismatch) continue;
        auto group = std::find_if(groups.begin(), groups.end(), [&](const auto& members) {
            return harness::behave_alike(members.front()->examined.observed, arm.examined.observed);
        });
        (group == groups.end() ? groups.emplace_back() : *group).push_back(&arm);
    }
    return groups;
}

std::string votes_text(const Triage& triage) {
    std::vector<std::string> with_oracle{"the oracle"};
    std::string against;
    const auto joins = [&](const std::string& name) {
        if (std::find(with_oracle.begin(), with_oracle.end(), name) == with_oracle.end())
            with_oracle.push_back(name);
    };
    for (const Triage::Arm& arm : triage.arms) {
        if (!arm.examined.mismatch && !arm.examined.excuse) joins(printable(arm.backend->name()));
    }
    for (const Triage::Arm& arm : triage.arms) {
        if (arm.vote && arm.vote->upholds_oracle) joins(arm.vote->referee);
        if (arm.vote && !arm.vote->upholds_oracle) {
            against =
                fmt::format("the third voter, {}, departs from the oracle too: {}\n",
                            arm.vote->referee, printable(harness::describe(arm.vote->observed)));
        }
    }
    std::string text = fmt::format("votes: {}", join(with_oracle, ", "));
    for (const auto& group : mismatch_groups(triage)) text += "  |  " + names_of(group);
    return text + "\n" + against;
}

/// Says which backends agree with the oracle on the undisputed parts of a disputed run.
std::string agreement_despite_dispute(const Triage& triage) {
    std::vector<const Triage::Arm*> compared;
    for (const Triage::Arm& arm : triage.arms) {
        if (!arm.examined.excuse) compared.push_back(&arm);
    }
    if (compared.empty()) return {};
    const Doubt& doubt = triage.trial.expected.doubt;
    std::vector<std::string> open;
    if (doubt.output_from) open.emplace_back("the disputed output");
    if (doubt.ending_value) {
        const bool thrown =
            std::holds_alternative<Thrown>(triage.trial.expected.observation().ending);
        open.emplace_back(thrown ? "the exception's value" : "the exit status");
    }
    const std::string extent = doubt.control ? "up to there, and nothing later is judged"
                               : open.empty()
                                   ? "on all that is judged"
                                   : "on the rest: pmc does not judge " + join(open, " or ");
    return fmt::format("{} {} with the oracle {}.\n", names_of(compared),
                       compared.size() > 1 ? "agree" : "agrees", extent);
}

std::string verdict_of(const Evaluation& expected) {
    if (expected.behaviours.size() > 1) return counted(expected.behaviours.size(), "behaviour");
    if (!expected.is_defined()) return std::string(name_of(expected.outcome));
    return printable(summary_of(expected.observation().ending));
}

std::string headline(const Triage& triage, const Style& style) {
    const Evaluation& expected = triage.trial.expected;
    const std::string file = printable(triage.file);
    std::vector<const Triage::Arm*> blamed;
    std::vector<const Triage::Arm*> all;
    for (const Triage::Arm& arm : triage.arms) {
        all.push_back(&arm);
        if (arm.is_blamed()) blamed.push_back(&arm);
    }
    if (!blamed.empty()) {
        std::vector<std::string> kinds;
        for (const Triage::Arm* arm : blamed) {
            const std::string_view kind = mismatch_names[arm->examined.mismatch->kind];
            if (std::ranges::count(kinds, kind) == 0) kinds.emplace_back(kind);
        }
        return fmt::format("{} {}: {} {} it wrong ({})\n", style(Tone::Bad, "MISMATCH"), file,
                           names_of(blamed), blamed.size() > 1 ? "get" : "gets", join(kinds, ", "));
    }
    if (triage.verdict() == Triage::Verdict::Agree) {
        return fmt::format("{} {}: {} {} with the oracle ({})\n", style(Tone::Good, "OK"), file,
                           names_of(all), all.size() > 1 ? "agree" : "agrees",
                           verdict_of(expected));
    }
    const std::string reason = expected.obstacle ? fmt::format("{}: {}", name_of(expected.outcome),
                                                               printable(expected.obstacle->reason))
                                                 : "no compiler is blamed";
    return fmt::format("{} {}: {}\n", style(Tone::Doubtful, "NO VERDICT"), file, reason);
}

}  // namespace

std::string obstacle_text(const Evaluation& evaluation, const Source* source, const Style& style) {
    if (!evaluation.obstacle) return {};
    return fmt::format("{}: {}\n{}", style(Tone::Doubtful, name_of(evaluation.outcome)),
                       printable(evaluation.obstacle->reason),
                       indented(obstacle_details(*evaluation.obstacle, source), "  "));
}

std::string shrunk_text(const Triage::Arm& arm, Extent extent, const Style& style) {
    const corpus::Case& stored = *arm.shrunk;
    return fmt::format(
               "shrunk for {}:{}\n", printable(arm.backend->name()),
               stored.pattern.empty() ? "" : " " + style(Tone::Strong, pattern_text(stored))) +
           evidence_text(stored, arm.twin, extent, style) +
           labelled_line("why", stored.explanation()) +
           labelled_line("note", stored.is_cut_short ? "shrinking was cut short" : "") +
           labelled_line("run", stored.command);
}

std::string triage_text(const Triage& triage, const Style& style) {
    const Evaluation& expected = triage.trial.expected;
    const Source* const source = triage.trial.program->source();
    const auto groups = mismatch_groups(triage);
    std::string details;
    for (const auto& group : groups) {
        const Difference difference = difference_of(expected, group.front()->examined.observed,
                                                    *group.front()->examined.mismatch);
        const std::string text =
            difference.text + located_excerpt(difference.cause, source, difference.span);
        details += groups.size() == 1
                       ? text
                       : style(Tone::Strong, names_of(group) + ":") + "\n" + indented(text, "  ");
    }
    if (!groups.empty()) details += votes_text(triage);
    if (groups.empty() && expected.outcome == Outcome::Rejected)
        details += printable(expected.obstacle->reason) + "\n";
    if (groups.empty() && expected.obstacle) {
        details += obstacle_details(*expected.obstacle, source);
        if (expected.outcome == Outcome::Undefined)
            details += "The fault is in the program: a compiler may do anything with it.\n";
        details += agreement_despite_dispute(triage);
    }
    for (const Triage::Arm& arm : triage.arms) {
        const std::string name = printable(arm.backend->name());
        if (arm.examined.excuse)
            details += fmt::format("{} is excused: {}\n", name, printable(*arm.examined.excuse));
        if (const std::string seen = observed_outcomes_text(expected, arm.examined.observed);
            !seen.empty())
            details += fmt::format("seen under {}:\n{}", name, seen);
        if (arm.examined.mismatch && arm.was_rewritten) {
            details += fmt::format(
                "{} got the program as pmc prints it, since the course's parser could not read "
                "this file as it stands\n",
                name);
        }
    }
    std::string text = headline(triage, style) + indented(details, "  ");
    for (const Triage::Arm& arm : triage.arms) {
        if (arm.shrunk) text += shrunk_text(arm, Extent::Whole, style);
    }
    return text;
}

}  // namespace pmc::reports
