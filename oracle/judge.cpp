#include "oracle/judge.hpp"

#include "oracle/oracle.hpp"
#include "support/text/text.hpp"

namespace pmc::oracle {
namespace {

constexpr std::uint32_t detailed_disputes = 8;
constexpr std::size_t calls_at_each_end = 10;
constexpr std::size_t most_wildcards = 100'000;

std::string_view describe_cause(Cause cause) {
    switch (cause) {
    case Cause::Unwritten: return "bits that were never written";
    case Cause::PastEnd: return "bits past the end of a block";
    case Cause::Address: return "the numeric value of an address";
    case Cause::NoResult: return "the result of a function that gives none";
    }
    return {};
}

/// The condition of a branch or a loop. Null for any other term.
const Term* condition_of(const Term& term) {
    if (term.form == Form::If || term.form == Form::Ternary) return term.conditional.condition;
    if (term.form == Form::While || term.form == Form::DoWhile) return term.loop.condition;
    return nullptr;
}

}  // namespace

void Judge::place_in_calls(Obstacle& obstacle) const {
    obstacle.call_depth = activation != nullptr ? activation->depth : 0;
    for (const Activation* call = activation; call != nullptr; call = call->caller) {
        if (call->depth > calls_at_each_end &&
            call->depth + calls_at_each_end <= obstacle.call_depth) {
            continue;
        }
        const Span from = call->caller != nullptr ? call->site->span : Span{};
        obstacle.call_stack.push_back({std::string(call->callee->name), from});
    }
}

Obstacle Judge::obstacle_here(std::string reason) const {
    Obstacle obstacle{.reason = std::move(reason)};
    if (site != nullptr) obstacle.span = site->span;
    place_in_calls(obstacle);
    return obstacle;
}

void Judge::undefined(std::string reason, std::string_view premise, std::vector<Note> notes) const {
    Obstacle obstacle = obstacle_here(std::move(reason));
    obstacle.premise = premise;
    obstacle.notes = std::move(notes);
    if (site != nullptr) {
        obstacle.rule = rules()[index_of(site->rule)].name;
        if (const Term* condition = condition_of(*site)) {
            obstacle.premise = "vₑ ≠ 0";
            obstacle.span = condition->span;
        }
    }
    throw Stuck{Outcome::Undefined, std::move(obstacle)};
}

void Judge::unsupported(std::string reason) const {
    throw Stuck{Outcome::Unsupported, obstacle_here(std::move(reason))};
}

void Judge::limit(std::string reason) const {
    throw Stuck{Outcome::Limit, obstacle_here(std::move(reason))};
}

void Judge::require(const Shade& shade, Word mask, std::string_view what, Use use) {
    if ((shade.unknown & mask) != 0) {
        undefined(std::string(what) + " depends on " + std::string(describe_cause(shade.cause)),
                  std::string(what) + " is the same for every choice of alloc");
    }
    if ((shade.disputed & mask) == 0) return;
    if (!used_dispute_) {
        used_dispute_ = disputes_[shade.dispute];
        if (site != nullptr && !what.empty()) {
            used_dispute_->notes.push_back({std::string(what) + " depends on it", site->span});
        }
        place_in_calls(*used_dispute_);
    }
    if ((use == Use::Control || use == Use::Output) && !doubt_.output_from) {
        doubt_.output_from = output_.size();
    }
    if (use == Use::Control && !doubt_.control) {
        doubt_.control = true;
        doubt_.control_from = output_.size();
    }
    if (use == Use::Control || use == Use::Ending) doubt_.ending_value = true;
}

void Judge::dispute_output(const Wildcard& wildcard) {
    if (doubt_.control) return;
    std::vector<Wildcard>& wildcards = doubt_.wildcards;
    const bool extends_last =
        !wildcards.empty() && !wildcards.back().longest && wildcard.begin <= wildcards.back().end;
    if (extends_last || wildcards.size() == most_wildcards) {
        wildcards.back() = {wildcards.back().begin, wildcard.end};
    } else {
        wildcards.push_back(wildcard);
    }
}

bool Judge::wants_details(const Term& term) { return term.disputes < detailed_disputes; }

std::uint32_t Judge::dispute(Term& term, Span span, std::string reason,
                             std::vector<std::string> readings) {
    ++term.disputes;
    const RuleId rule = term.form == Form::OperateSet ? term.operation
                        : term.form == Form::Block    ? RuleId::Call
                                                      : term.rule;
    disputes_.push_back({.reason = std::move(reason),
                         .span = span,
                         .rule = std::string(rules()[index_of(rule)].name),
                         .readings = std::move(readings)});
    return last_disputes_[&term] = static_cast<std::uint32_t>(disputes_.size() - 1);
}

std::optional<std::uint32_t> Judge::standing_dispute(const Term& term) const {
    if (term.disputes <= detailed_disputes) return std::nullopt;
    return last_disputes_.at(&term);
}

std::uint32_t Judge::dispute(const LibraryChoice& choice, std::string_view function) {
    const auto [entry, is_new] =
        library_choices_.try_emplace({site, choice.reason.data(), function.data()},
                                     static_cast<std::uint32_t>(disputes_.size()));
    if (is_new) {
        disputes_.push_back({.reason = replace_all(choice.reason, "@", function),
                             .span = site->span,
                             .rule = std::string(rules()[index_of(RuleId::Call)].name),
                             .readings = {"what glibc does", std::string(choice.alternative)},
                             .is_library_choice = true});
    }
    return entry->second;
}

}  // namespace pmc::oracle
