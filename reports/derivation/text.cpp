#include "support/text/text.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "reports/derivation/derivation.hpp"

namespace pmc::reports {
namespace {

std::string repeated(std::string_view piece, std::size_t times) {
    std::string text;
    for (std::size_t count = 0; count < times; ++count) text += piece;
    return text;
}

/// The indentation guides. They restart every 32 levels, so that deep recursion does not push the
/// text off the screen.
std::string guides_for(const Judgement& judgement) {
    constexpr std::size_t most_guides = 32;
    const std::size_t left_out =
        judgement.depth == 0 ? 0 : (judgement.depth - 1) / most_guides * most_guides;
    const std::size_t shown = judgement.depth - left_out;
    const std::string lead = left_out == 0 ? "" : fmt::format("+{} ", left_out);
    if (!judgement.continues || shown == 0) return lead + repeated("│ ", shown);
    return lead + repeated("│ ", shown - 1) + "↳ ";
}

std::string truncation_of(const Derivation& derivation) {
    return fmt::format("Only the first {} are shown: cut by --depth or --line to see later ones.",
                       counted(derivation.judgements.size(), "judgement"));
}

}  // namespace

std::string result_of(const Judgement& judgement) {
    const bool has_both = !judgement.flag.empty() && !judgement.value.empty();
    return judgement.flag + (has_both ? ", " : "") + judgement.value;
}

std::string outcome_sentence(const Evaluation& evaluation) {
    std::string text =
        evaluation.obstacle
            ? fmt::format("Outcome: {} ({}).", name_of(evaluation.outcome),
                          evaluation.obstacle->reason)
            : fmt::format("Outcome: {}.", summary_of(evaluation.observation().ending));
    if (evaluation.derivation && evaluation.derivation->truncated)
        text += " " + truncation_of(*evaluation.derivation);
    return text;
}

std::string derivation_text(const Derivation& derivation, const Style& style) {
    using enum Style::Tone;
    std::size_t last_line = 0;
    for (const Judgement& judgement : derivation.judgements)
        last_line = std::max(last_line, judgement.line);
    const std::size_t gutter = std::to_string(last_line).size();

    std::string text;
    for (const Judgement& judgement : derivation.judgements) {
        const std::string line = judgement.line == 0 ? "" : std::to_string(judgement.line);
        text += style(Faint, fmt::format("{:>{}}  {}", line, gutter, guides_for(judgement)));
        text += style(Strong, judgement.rule) + "  " + printable(judgement.subject);
        if (const std::string result = result_of(judgement); !result.empty())
            text += "  " + style(Good, "⇒ " + printable(result));
        text += judgement.cut ? style(Faint, "  [+]") + "\n" : "\n";
    }
    return derivation.truncated ? text + truncation_of(derivation) + "\n" : text;
}

std::string rule_figure(const Rule& rule) {
    std::string text;
    std::size_t width = character_count(rule.conclusion);
    for (const std::string_view premise : lines_of(rule.premises)) {
        text.append(premise) += '\n';
        width = std::max(width, character_count(premise));
    }
    return fmt::format("{}{} {}\n{}\n", text, repeated("─", width), rule.name, rule.conclusion);
}

}  // namespace pmc::reports
