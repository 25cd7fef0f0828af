#include "oracle/trace/observer.hpp"

namespace pmc::oracle {
namespace {

constexpr std::size_t usual_nesting = 128;

bool takes_address(const Term& term) {
    return term.form >= Form::AddressOfRegister && term.form <= Form::AddressOfLoad;
}

}  // namespace

RecordingObserver::RecordingObserver(Run& run) : run_(run) {
    frames_.reserve(usual_nesting);
    if (run.options.record_contexts) contexts_.emplace(run);
    if (run.options.trace) tracer_.emplace(run, *run.options.trace);
}

void RecordingObserver::enter(const Term& term) {
    if (muted_) return;
    frames_.push_back({.term = &term, .outer_writer = run_.memory.writer});
    if (contexts_) contexts_->enter(term);
    if (term.statement != nullptr) run_.memory.writer = term.span;
    if (profile_ != nullptr) note_start(term);
    if (tracer_) tracer_->open(term);
}

void RecordingObserver::proceed(RuleId rule, const Term& rest) {
    if (muted_) return;
    if (contexts_) contexts_->proceed(rule, rest);
    if (tracer_) tracer_->proceed(rule, rest);
}

void RecordingObserver::conclude(RuleId rule, Value value) {
    if (muted_) return;
    const Frame& frame = frames_.back();
    if (contexts_) contexts_->conclude(rule, value);
    run_.memory.writer = frame.outer_writer;
    if (profile_ != nullptr) note_value(*frame.term, value);
    if (tracer_) tracer_->close(rule, value);
    frames_.pop_back();
}

void RecordingObserver::operate(const Term& term, Value left, Value right, Value result) {
    if (muted_) return;
    if (contexts_) contexts_->operate(term, left, right, result);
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
    if (contexts_) contexts_->report(evaluation);
    if (tracer_) evaluation.derivation = tracer_->finish();
}

}  // namespace pmc::oracle
