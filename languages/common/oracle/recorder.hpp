// What every oracle keeps as it runs: its fuel, the rules that fired, and the derivation.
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

    /// `rule` is an enum in the order of the rules.
    template <typename RuleId>
    void fire(RuleId rule, Span span) {
        ++fired_[static_cast<std::size_t>(rule)];
        spend(1, span);
    }
    void spend(std::uint64_t steps, Span span) {
        if ((steps_ += steps) > fuel_) run_dry(span);
    }
    template <typename RuleId>
    [[nodiscard]] std::string name_of(RuleId rule) const {
        return std::string(rules_[static_cast<std::size_t>(rule)].name);
    }

    [[nodiscard]] bool traces() const { return filter_.has_value(); }
    /// Adds a judgement for the caller to fill in, and gives its place, unless the filter hides it.
    std::optional<std::size_t> admit(std::size_t depth, Span span, bool continues = false);
    Judgement& judgement(std::size_t place) { return derivation_.judgements[place]; }
    /// The source there, on one short line.
    [[nodiscard]] std::string quote(Span span) const;

    /// Call one of these, once.
    Evaluation ended(std::vector<Observation> behaviours);
    Evaluation stopped(Stuck stuck, Observation so_far = {});

  private:
    friend class Goal;

    [[noreturn]] void run_dry(Span span) const;

    std::span<const Rule> rules_;
    const Source& source_;
    std::uint64_t fuel_;
    std::uint64_t steps_ = 0;
    std::vector<std::uint64_t> fired_;
    std::optional<TraceFilter> filter_;
    Derivation derivation_;
    /// The depth of the judgement that the filter's line has let in, while its premises last.
    std::optional<std::size_t> root_;
    std::size_t open_goals_ = 0;
};

/// A big-step judgement on its way to a result. Goals that are opened meanwhile are its premises.
class Goal {
  public:
    Goal(Recorder& recorder, Span span);
    Goal(const Goal&) = delete;
    Goal& operator=(const Goal&) = delete;
    ~Goal() { --recorder_.open_goals_; }

    template <typename RuleId>
    void by(RuleId rule) {
        if (place_) recorder_.judgement(*place_).rule = recorder_.name_of(rule);
        recorder_.fire(rule, span_);
    }

    /// Goes on to the last premise, whose result is the goal's own. A loop so needs no recursion.
    void then(Span span) {
        span_ = span;
        if (recorder_.traces()) open(true);
    }

    /// These call their argument only for a trace. A subject is otherwise the source text.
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
