// Counts the rules that fire, and the fuel that they burn.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "oracle/judge.hpp"
#include "oracle/rules/rules.hpp"
#include "oracle/terms/term.hpp"

namespace pmc::oracle {

/// The rule that applies to a term under a raised flag.
RuleId skipping_rule(const Term& term);

/// The premises of that rule, except a block's rest.
template <typename Visit>
void for_each_skipped_premise(const Term& term, Visit&& visit) {
    switch (term.form) {
    case Form::Call:
        for (std::size_t index = term.arguments.size(); index-- > 0;) visit(*term.arguments[index]);
        return;
    case Form::DoWhile:
    case Form::Local:
    case Form::Try: return;
    case Form::Ternary:
    case Form::If:
    case Form::While:
    case Form::Switch:
    case Form::Block: visit(*term.first); return;
    default:
        if (term.first != nullptr) visit(*term.first);
        if (term.second != nullptr) visit(*term.second);
    }
}

class Tally {
  public:
    Tally(Judge& judge, std::uint64_t fuel) : judge_(judge), fuel_(fuel) {}

    void fire(RuleId rule) { ++fired_[index_of(rule)]; }

    /// Under a raised flag a term's derivation is always the same, so it is counted at the end.
    void skip(Term& term) {
        if (term.skips++ == 0) [[unlikely]]
            skipped_.push_back(&term);
    }

    /// Called on every turn of a loop and every call, with a bound on the rules until the next.
    /// The counters are added up only when these bounds could have used up the fuel.
    void pace(std::uint64_t most_rules, Term& site) {
        allowance_ -= static_cast<std::int64_t>(most_rules);
        if (allowance_ < 0) [[unlikely]] {
            judge_.site = &site;
            check();
        }
    }
    /// Work that is no rule, such as the bytes that a library function touches.
    void burn(std::uint64_t steps) {
        burnt_ += steps;
        allowance_ -= static_cast<std::int64_t>(steps);
        if (allowance_ < 0) check();
    }
    void check();

    using Counts = std::array<std::uint64_t, rule_count>;
    [[nodiscard]] Counts counts() const { return fired_; }
    void restore(const Counts& counts) { fired_ = counts; }
    [[nodiscard]] std::uint64_t steps() const;
    /// Call it once, at the end.
    std::vector<std::uint64_t> final_counts();

  private:
    void count_skipped(Term& term, std::uint64_t times);

    Judge& judge_;
    std::uint64_t fuel_;
    std::uint64_t burnt_ = 0;
    std::int64_t allowance_ = 0;
    Counts fired_{};
    std::vector<Term*> skipped_;
};

}  // namespace pmc::oracle
