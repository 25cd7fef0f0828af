// What a run records only on request: contexts, the profile, the writing statement, the derivation.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "oracle/oracle.hpp"
#include "oracle/run.hpp"
#include "oracle/trace/tracer.hpp"

namespace pmc::oracle {

class Watcher {
  public:
    explicit Watcher(Run& run);

    /// A judgement starts.
    void enter(const Term& term);
    /// Its rule is known, should the run stop inside it.
    void expect(RuleId rule) {
        if (tracer_ && !muted_) tracer_->rename(rule);
    }
    void conclude(RuleId rule, Value value);
    /// It is an instance of the rule, and ends as the judgement of `rest` does, which starts now.
    void proceed(RuleId rule, const Term& rest);
    void skip(const Term& term, Value value) {
        if (tracer_) tracer_->skip(term, value, false);
    }
    /// Comes after the conclusion of the rule whose last premise it is.
    void skip_rest(const Term& rest, Value value) {
        if (tracer_) tracer_->skip(rest, value, true);
    }
    /// The last premise of OPSET.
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
        /// Where rules follow one another through their last premise: the first and the latest.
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
    /// A rule, and the one that concluded its last premise with a flag that is not known yet.
    using Link = std::pair<RuleId, RuleId>;

    void settle(Frame& frame, RuleId rule);
    void reach(std::uint32_t context);
    void note_start(const Term& term);
    void note_value(const Term& term, Value value);

    Run& run_;
    bool muted_ = false;
    std::vector<Frame> frames_;
    std::vector<Premise> premises_;
    std::vector<Link> links_;
    std::vector<std::uint64_t> reached_bits_;
    std::vector<std::uint32_t> reached_;
    Profile* profile_ = nullptr;
    std::optional<Tracer> tracer_;
};

struct Unwatched {
    explicit Unwatched(Run& /*run*/) {}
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
