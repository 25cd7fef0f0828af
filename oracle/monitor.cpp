#include "oracle/monitor.hpp"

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

void Monitor::add_call_stack(Obstacle& obstacle) const {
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

Obstacle Monitor::obstacle_here(std::string reason) const {
    Obstacle obstacle{.reason = std::move(reason)};
    if (site != nullptr) obstacle.span = site->span;
    add_call_stack(obstacle);
    return obstacle;
}

void Monitor::undefined(std::string reason, std::string_view premise,
                        std::vector<Note> notes) const {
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

void Monitor::unsupported(std::string reason) const {
    throw Stuck{Outcome::Unsupported, obstacle_here(std::move(reason))};
}

void Monitor::limit(std::string reason) const {
    throw Stuck{Outcome::Limit, obstacle_here(std::move(reason))};
}

void Monitor::require(const Uncertainty& uncertainty, Word mask, std::string_view what, Use use) {
    if ((uncertainty.unknown & mask) != 0) {
        undefined(
            std::string(what) + " depends on " + std::string(describe_cause(uncertainty.cause)),
            std::string(what) + " is the same for every choice of alloc");
    }
    if ((uncertainty.disputed & mask) == 0) return;
    if (!used_dispute_) {
        used_dispute_ = disputes_[uncertainty.dispute];
        if (site != nullptr && !what.empty()) {
            used_dispute_->notes.push_back({std::string(what) + " depends on it", site->span});
        }
        add_call_stack(*used_dispute_);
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

void Monitor::dispute_output(const Wildcard& wildcard) {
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

bool Monitor::wants_details(const Term& term) { return term.disputes < detailed_disputes; }

std::uint32_t Monitor::dispute(Term& term, Span span, std::string reason,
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

std::optional<std::uint32_t> Monitor::shared_dispute(const Term& term) const {
    if (term.disputes <= detailed_disputes) return std::nullopt;
    return last_disputes_.at(&term);
}

std::uint32_t Monitor::dispute(const LibcChoice& choice, std::string_view function) {
    const auto [entry, is_new] =
        libc_choices_.try_emplace({site, choice.reason.data(), function.data()},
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
