// The bookkeeping that the oracles share. A Recorder counts fuel and the rules that fired, and
// builds the derivation for a trace. A big-step oracle opens a Goal for each judgement, names the
// rule with `by`, and reports the result with `gives`. languages/imp/oracle.cpp is a short example.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "core/evaluation.hpp"

namespace pmc::languages {

/// Thrown where no rule applies, or a limit is reached.
struct Stuck {
    Outcome outcome = Outcome::Undefined;
    Obstacle obstacle;
};

class Recorder {
  public:
    Recorder(std::span<const Rule> rules, const Source& source, const RunOptions& options,
             std::uint64_t default_fuel);

    /// Counts one use of a rule, and spends one unit of fuel. `RuleId` is an enum in the order of
    /// the rule table.
    template <typename RuleId>
    void fire(RuleId rule, Span span) {
        ++fired_[static_cast<std::size_t>(rule)];
        spend(1, span);
    }
    void spend(std::uint64_t steps, Span span) {
        if ((steps_ += steps) > fuel_) throw_out_of_fuel(span);
    }
    template <typename RuleId>
    [[nodiscard]] std::string name_of(RuleId rule) const {
        return std::string(rules_[static_cast<std::size_t>(rule)].name);
    }

    [[nodiscard]] bool traces() const { return filter_.has_value(); }
    /// Adds a judgement for the caller to fill in, and returns its index. Returns nothing if the
    /// trace filter hides the judgement.
    std::optional<std::size_t> add_judgement(std::size_t depth, Span span, bool continues = false);
    Judgement& judgement(std::size_t place) { return derivation_.judgements[place]; }
    /// Returns the source text at the span, shortened to one line.
    [[nodiscard]] std::string quote(Span span) const;

    /// Call exactly one of these two, once, to finish the run.
    Evaluation ended(std::vector<Observation> behaviours);
    Evaluation stopped(Stuck stuck, Observation so_far = {});

  private:
    friend class Goal;

    [[noreturn]] void throw_out_of_fuel(Span span) const;

    std::span<const Rule> rules_;
    const Source& source_;
    std::uint64_t fuel_;
    std::uint64_t steps_ = 0;
    std::vector<std::uint64_t> fired_;
    std::optional<TraceFilter> filter_;
    Derivation derivation_;
    /// The depth of the judgement that matched the filter's line, while its premises are being
    /// derived.
    std::optional<std::size_t> root_;
    std::size_t open_goals_ = 0;
};

/// A big-step judgement that is being derived. Goals that are opened during its lifetime are its
/// premises.
class Goal {
  public:
    Goal(Recorder& recorder, Span span);
    Goal(const Goal&) = delete;
    Goal& operator=(const Goal&) = delete;
    ~Goal() { --recorder_.open_goals_; }

    /// Names the rule that derives this goal, and fires that rule.
    template <typename RuleId>
    void by(RuleId rule) {
        if (place_) recorder_.judgement(*place_).rule = recorder_.name_of(rule);
        recorder_.fire(rule, span_);
    }

    /// Moves on to the last premise, whose result is also the goal's result. This works like a tail
    /// call, so a loop needs no recursion.
    void then(Span span) {
        span_ = span;
        if (recorder_.traces()) open(true);
    }

    /// These two call their argument only when tracing. Without `about`, the subject is the source
    /// text.
    void about(const auto& subject) {
        if (place_) recorder_.judgement(*place_).subject = subject();
    }
    void gives(const auto& result) {
        if (!chain_.empty()) conclude(result());
    }

  private:
    void open(bool continues);
    void conclude(const std::string& result);

    Recorder& recorder_;
    Span span_;
    std::optional<std::size_t> place_;
    std::vector<std::size_t> chain_;
};

}  // namespace pmc::languages
