// Collects context coverage. A context needs the outer rule, which is known only after its premises
// have run. So each concluded judgement is pushed on `premises_`, and is turned into a context when
// its parent concludes.
#include "oracle/trace/observer.hpp"

#include <algorithm>

namespace pmc::oracle {
namespace {

constexpr std::size_t usual_nesting = 128;

bool takes_address(const Term& term) {
    return term.form >= Form::AddressOfRegister && term.form <= Form::AddressOfLoad;
}

}  // namespace

RecordingObserver::RecordingObserver(Run& run) : run_(run) {
    frames_.reserve(usual_nesting);
    if (run.options.record_contexts) covered_bits_.resize(context_count / 64 + 1);
    if (run.options.trace) tracer_.emplace(run, *run.options.trace);
}

void RecordingObserver::enter(const Term& term) {
    if (muted_) return;
    frames_.push_back({.term = &term,
                       .premises_from = static_cast<std::uint32_t>(premises_.size()),
                       .links_from = static_cast<std::uint32_t>(links_.size()),
                       .outer_writer = run_.memory.writer});
    if (term.statement != nullptr) run_.memory.writer = term.span;
    if (profile_ != nullptr) note_start(term);
    if (tracer_) tracer_->open(term);
}

void RecordingObserver::mark_covered(std::uint32_t context) {
    std::uint64_t& word = covered_bits_[context / 64];
    const std::uint64_t bit = std::uint64_t{1} << (context % 64);
    if ((word & bit) != 0) return;
    word |= bit;
    covered_.push_back(context);
}

/// Records the contexts of the frame's pending premises, now that their rule is known.
void RecordingObserver::attribute_premises(Frame& frame, RuleId rule) {
    for (; premises_.size() > frame.premises_from; premises_.pop_back()) {
        const Premise& premise = premises_.back();
        mark_covered(context_number(rule, premise.position, premise.rule, premise.flag));
    }
    if (frame.first_rule) {
        const Link link{frame.latest_rule, rule};
        if (std::find(links_.begin() + frame.links_from, links_.end(), link) == links_.end()) {
            links_.push_back(link);
        }
    } else {
        frame.first_rule = rule;
    }
    frame.latest_rule = rule;
}

void RecordingObserver::proceed(RuleId rule, const Term& rest) {
    if (muted_) return;
    if (!covered_bits_.empty()) attribute_premises(frames_.back(), rule);
    if (tracer_) tracer_->proceed(rule, rest);
}

void RecordingObserver::conclude(RuleId rule, Value value) {
    if (muted_) return;
    Frame& frame = frames_.back();
    if (!covered_bits_.empty()) {
        const Flag flag = run_.chi.flag;
        attribute_premises(frame, rule);
        for (; links_.size() > frame.links_from; links_.pop_back()) {
            mark_covered(
                context_number(links_.back().first, tail_premise, links_.back().second, flag));
        }
        const Premise premise{frame.term->premise, frame.first_rule.value_or(rule), flag};
        // Each comparator call is a premise of the libc call. Drop repeats, so that the list stays
        // short.
        const bool repeats = frames_.size() > 1 && frame.term->form == Form::Block &&
                             premises_.size() > frames_[frames_.size() - 2].premises_from &&
                             premises_.back() == premise;
        if (!repeats) premises_.push_back(premise);
    }
    run_.memory.writer = frame.outer_writer;
    if (profile_ != nullptr) note_value(*frame.term, value);
    if (tracer_) tracer_->close(rule, value);
    frames_.pop_back();
}

void RecordingObserver::operate(const Term& term, Value left, Value right, Value result) {
    if (muted_) return;
    if (!covered_bits_.empty()) premises_.push_back({2, term.operation, Flag::Nil});
    if (tracer_) tracer_->operate(term, left, right, result);
}

void RecordingObserver::note_start(const Term& term) {
    if (term.statement != nullptr) profile_->statements.insert(term.statement);
    if (takes_address(term)) profile_->expressions.try_emplace(term.address_of.target->expression);
    for (const syntax::Expr* source = term.expression; source != nullptr;
         source = under_plus(*source)) {
        profile_->expressions.try_emplace(source);
    }
}

void RecordingObserver::note_value(const Term& term, Value value) {
    if (run_.raised() || !value.is_plain() || takes_address(term)) return;
    for (const syntax::Expr* source = term.expression; source != nullptr;
         source = under_plus(*source)) {
        Profile::Values& values = profile_->expressions[source];
        values.last = as_signed(value.bits);
        if (!values.first) values.first = values.last;
    }
}

void RecordingObserver::report(Evaluation& evaluation) {
    std::erase_if(covered_, is_idle_context);
    std::ranges::sort(covered_);
    evaluation.coverage.contexts = std::move(covered_);
    if (tracer_) evaluation.derivation = tracer_->finish();
}

}  // namespace pmc::oracle
