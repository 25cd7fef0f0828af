// The observer for what a run records only on request: the shrinker's profile, the statement behind
// each store, and the derivation. null_observer.hpp says what each call means.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "oracle/oracle.hpp"
#include "oracle/run.hpp"
#include "oracle/trace/context_observer.hpp"
#include "oracle/trace/tracer.hpp"

namespace pmc::oracle {

class RecordingObserver {
  public:
    explicit RecordingObserver(Run& run);

    void enter(const Term& term);
    void expect(RuleId rule) {
        if (tracer_ && !muted_) tracer_->rename(rule);
    }
    void conclude(RuleId rule, Value value);
    void axiom(const Term& term, RuleId rule, Value value) {
        enter(term);
        conclude(rule, value);
    }
    void proceed(RuleId rule, const Term& rest);
    void skip(const Term& term, Value value) {
        if (tracer_) tracer_->skip(term, value, false);
    }
    void skip_rest(const Term& rest, Value value) {
        if (tracer_) tracer_->skip(rest, value, true);
    }
    void operate(const Term& term, Value left, Value right, Value result);
    void declare(RuleId rule, std::string_view name, Span span, std::optional<Value> value) {
        if (tracer_) tracer_->declare(rule, name, span, value);
    }
    void begin_program() {
        if (tracer_) tracer_->begin_program();
    }
    void end_program(Value value) {
        if (tracer_) tracer_->close(RuleId::Prog, value);
    }
    void mute(bool muted) {
        muted_ = muted;
        if (contexts_) contexts_->mute(muted);
    }

    void profile_into(Profile& profile) { profile_ = &profile; }
    void report(Evaluation& evaluation);

  private:
    struct Frame {
        const Term* term = nullptr;
        Span outer_writer;
    };

    void note_start(const Term& term);
    void note_value(const Term& term, Value value);

    Run& run_;
    bool muted_ = false;
    std::vector<Frame> frames_;
    std::optional<ContextObserver> contexts_;
    Profile* profile_ = nullptr;
    std::optional<Tracer> tracer_;
};

}  // namespace pmc::oracle
