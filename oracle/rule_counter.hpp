// Counts the rules that fire, and enforces the fuel limit.
//
// Two shortcuts keep this cheap. Code that is skipped under a raised flag is not walked: each skip
// increments a counter in the term, and the χ rules are counted once, at the end. And firing a rule
// does not test the fuel: loops and calls subtract an upper bound from an allowance, and the exact
// total is computed only when the allowance runs out.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "oracle/monitor.hpp"
#include "oracle/rules/rules.hpp"
#include "oracle/terms/term.hpp"

namespace pmc::oracle {

/// The rule that applies to a term under a raised flag.
RuleId skipping_rule(const Term& term);

/// Visits the premises of `skipping_rule(term)`, except the rest of a block.
template <typename Visit>
void for_each_skipped_premise(const Term& term, Visit&& visit) {
    using enum Form;
    // clang-format off
    switch (term.form) {
    case Number: case Constant: case Register: case Boxed: case Global: case Argument: case Nothing:
    case EmptyBlock: case DoWhile: case Break: case Continue: case ReturnNothing: case Local:
    case NoLocal: case Try: case Handler: return;
    case Index: visit(*term.element.index); visit(*term.element.array); return;
    case Negate: case Complement: case Load: visit(*term.unary.operand); return;
    case AddressOfRegister: case AddressOfBoxed: case AddressOfFixed: case AddressOfIndex:
    case AddressOfLoad: visit(*term.address_of.target); return;
    case Multiply: case Add: case Subtract: case Divide: case Remainder: case ShiftLeft:
    case ShiftRight: case And: case Or: case Xor: case Equal: case Less: case LessEqual:
        visit(*term.binary.right); visit(*term.binary.left); return;
    case Set: case OperateSet: visit(*term.assignment.value); visit(*term.assignment.place); return;
    case Increment: case VaStart: case VaArg: visit(*term.update.place); return;
    case Ternary: case If: visit(*term.conditional.condition); return;
    case Sequence: visit(*term.sequence.first); visit(*term.sequence.last); return;
    case Call:
        for (std::size_t index = term.arguments.size(); index-- > 0;) visit(*term.arguments[index]);
        return;
    case Assert: visit(*term.assertion.condition); return;
    case Evaluate: visit(*term.command.expression); return;
    case Block: visit(*term.block.statement); return;
    case While: visit(*term.loop.condition); return;
    case Return: case Throw: visit(*term.jump.value); return;
    case Switch: visit(*term.selection.subject); return;
    }
    // clang-format on
}

class RuleCounter {
  public:
    RuleCounter(Monitor& monitor, std::uint64_t fuel) : monitor_(monitor), fuel_(fuel) {}

    /// Give a constant rule where speed matters. Many processors hold back every later load until
    /// they know the address of a store.
    void fire(RuleId rule, std::uint64_t times = 1) { fired_[index_of(rule)] += times; }

    /// Records that a term was skipped. Its derivation is the same every time, so its rules are
    /// counted at the end.
    void skip(Term& term) {
        if (term.skips++ == 0) [[unlikely]]
            note_first_skip(term);
    }

    /// Call this at each loop turn and each call, with an upper bound on the rules that can fire
    /// before the next.
    void charge_at_most(std::uint64_t most_rules, Term& site) {
        allowance_ -= static_cast<std::int64_t>(most_rules);
        if (allowance_ < 0) [[unlikely]] {
            monitor_.site = &site;
            check_fuel();
        }
    }
    /// Charges for work other than rules, such as the bytes that a libc function touches.
    void burn_fuel(std::uint64_t steps) {
        burnt_ += steps;
        allowance_ -= static_cast<std::int64_t>(steps);
        if (allowance_ < 0) check_fuel();
    }
    /// Ends the run if the fuel is used up, and renews the allowance otherwise.
    void check_fuel();

    using Counts = std::array<std::uint64_t, rule_count>;
    [[nodiscard]] Counts counts() const { return fired_; }
    void restore(const Counts& counts) { fired_ = counts; }
    [[nodiscard]] std::uint64_t steps() const;
    /// Returns the count of each rule, including skipped code. Call this once, at the end of the
    /// run.
    std::vector<std::uint64_t> final_counts();

  private:
    [[gnu::noinline]] void note_first_skip(Term& term) { skipped_.push_back(&term); }
    void count_skipped(Term& term, std::uint64_t times);

    Monitor& monitor_;
    std::uint64_t fuel_;
    std::uint64_t burnt_ = 0;
    std::int64_t allowance_ = 0;
    Counts fired_{};
    std::vector<Term*> skipped_;
};

}  // namespace pmc::oracle
