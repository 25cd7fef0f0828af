#include "languages/common/oracle/recorder.hpp"

#include <fmt/format.h>

#include "support/deep_stack.hpp"
#include "support/text/one_line.hpp"
#include "support/text/text.hpp"

namespace pmc::languages {

Recorder::Recorder(std::span<const Rule> rules, const Source& source, const RunOptions& options,
                   std::uint64_t default_fuel)
    : rules_(rules),
      source_(source),
      fuel_(options.fuel.value_or(default_fuel)),
      fired_(rules.size()),
      filter_(options.trace) {}

void Recorder::throw_out_of_fuel(Span span) const {
    throw Stuck{
        Outcome::Limit,
        {fmt::format("it has not ended after {}: see --fuel", counted(fuel_, "rule")), span}};
}

std::optional<std::size_t> Recorder::add_judgement(std::size_t depth, Span span, bool continues) {
    if (!filter_ || derivation_.truncated) return std::nullopt;
    const std::size_t line = span.nowhere() ? 0 : source_.line_of(span);
    if (filter_->line) {
        if (root_ && depth <= *root_) root_.reset();
        if (!root_ && line != *filter_->line) return std::nullopt;
        if (!root_) root_ = depth;
        depth -= *root_;
    }
    std::vector<Judgement>& judgements = derivation_.judgements;
    if (filter_->depth && depth > *filter_->depth) {
        if (!judgements.empty()) judgements.back().cut = true;
        return std::nullopt;
    }
    derivation_.truncated = judgements.size() == filter_->most_judgements;
    if (derivation_.truncated) return std::nullopt;
    judgements.push_back({.depth = depth,
                          .line = line,
                          .continues = continues && !(filter_->line && depth == 0),
                          .span = span});
    return judgements.size() - 1;
}

std::string Recorder::quote(Span span) const {
    constexpr std::size_t width = 60;
    return on_one_line(source_.text(span), width);
}

Evaluation Recorder::ended(std::vector<Observation> behaviours) {
    const bool is_thrown = std::holds_alternative<Thrown>(behaviours.front().ending);
    Evaluation evaluation{.outcome = is_thrown ? Outcome::Uncaught : Outcome::Exit,
                          .behaviours = std::move(behaviours),
                          .steps = steps_,
                          .coverage = {std::move(fired_)}};
    if (filter_) evaluation.derivation = std::move(derivation_);
    return evaluation;
}

Evaluation Recorder::stopped(Stuck stuck, Observation so_far) {
    Evaluation evaluation = ended({std::move(so_far)});
    evaluation.outcome = stuck.outcome;
    evaluation.obstacle = std::move(stuck.obstacle);
    return evaluation;
}

Goal::Goal(Recorder& recorder, Span span) : recorder_(recorder), span_(span) {
    if (__builtin_frame_address(0) < deep_stack_floor())
        throw Stuck{Outcome::Limit, {"the derivation is too deep", span}};
    ++recorder.open_goals_;
    if (recorder.traces()) open(false);
}

void Goal::open(bool continues) {
    place_ = recorder_.add_judgement(recorder_.open_goals_ - 1, span_, continues);
    if (!place_) return;
    chain_.push_back(*place_);
    Judgement& judgement = recorder_.judgement(*place_);
    judgement.rule = '?';
    judgement.subject = recorder_.quote(span_);
}

void Goal::conclude(const std::string& result) {
    for (const std::size_t place : chain_) recorder_.judgement(place).value = result;
}

}  // namespace pmc::languages
