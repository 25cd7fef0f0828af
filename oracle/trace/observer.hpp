// The observers that the interpreter notifies of each judgement. RecordingObserver collects what a
// run records only on request: context coverage, the shrinker's profile, the statement behind each
// store, and the derivation. NullObserver has the same interface and does nothing.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "oracle/oracle.hpp"
#include "oracle/run.hpp"
#include "oracle/trace/tracer.hpp"

namespace pmc::oracle {

class RecordingObserver {
  public:
    explicit RecordingObserver(Run& run);

    /// Called when the judgement of a term starts.
    void enter(const Term& term);
    /// Names the current judgement's rule early, in case the run stops before its conclusion.
    void expect(RuleId rule) {
        if (tracer_ && !muted_) tracer_->rename(rule);
    }
    void conclude(RuleId rule, Value value);
    /// The current judgement is an instance of `rule`. Its last premise, `rest`, starts now and
    /// will give its result.
    void proceed(RuleId rule, const Term& rest);
    void skip(const Term& term, Value value) {
        if (tracer_) tracer_->skip(term, value, false);
    }
    /// Called for a skipped last premise, after its rule was concluded.
    void skip_rest(const Term& rest, Value value) {
        if (tracer_) tracer_->skip(rest, value, true);
    }
    /// Called for the last premise of OPSET, which has no term of its own.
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
    void mute(bool muted) { muted_ = muted; }

    void profile_into(Profile& profile) { profile_ = &profile; }
    /// Fills in the contexts and the derivation.
    void report(Evaluation& evaluation);

  private:
    struct Frame {
        const Term* term = nullptr;
        std::uint32_t premises_from = 0;
        std::uint32_t links_from = 0;
        /// The first and the latest rule of a chain that `proceed` has linked.
        std::optional<RuleId> first_rule;
        RuleId latest_rule{};
        Span outer_writer;
    };
    struct Premise {
        std::uint8_t position = 0;
        RuleId rule{};
        Flag flag{};
        bool operator==(const Premise&) const = default;
    };
    /// A rule, and the rule that concluded its last premise. The flag is known only when the chain
    /// ends.
    using Link = std::pair<RuleId, RuleId>;

    void attribute_premises(Frame& frame, RuleId rule);
    void mark_covered(std::uint32_t context);
    void note_start(const Term& term);
    void note_value(const Term& term, Value value);

    Run& run_;
    bool muted_ = false;
    std::vector<Frame> frames_;
    std::vector<Premise> premises_;
    std::vector<Link> links_;
    std::vector<std::uint64_t> covered_bits_;
    std::vector<std::uint32_t> covered_;
    Profile* profile_ = nullptr;
    std::optional<Tracer> tracer_;
};

struct NullObserver {
    explicit NullObserver(Run& /*run*/) {}
    static void enter(const Term& /*term*/) {}
    static void expect(RuleId /*rule*/) {}
    static void conclude(RuleId /*rule*/, Value /*value*/) {}
    static void proceed(RuleId /*rule*/, const Term& /*rest*/) {}
    static void skip(const Term& /*term*/, Value /*value*/) {}
    static void skip_rest(const Term& /*rest*/, Value /*value*/) {}
    static void operate(const Term& /*term*/, Value /*left*/, Value /*right*/, Value /*result*/) {}
    static void declare(RuleId /*rule*/, std::string_view /*name*/, Span /*span*/,
                        std::optional<Value> /*value*/) {}
    static void begin_program() {}
    static void end_program(Value /*value*/) {}
    static void mute(bool /*muted*/) {}
    static void report(Evaluation& /*evaluation*/) {}
};

}  // namespace pmc::oracle
