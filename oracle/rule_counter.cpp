#include "oracle/rule_counter.hpp"

#include <algorithm>
#include <numeric>

#include "support/process/process.hpp"
#include "support/text/text.hpp"

namespace pmc::oracle {

RuleId skipping_rule(const Term& term) {
    using enum Form;
    // clang-format off
    switch (term.form) {
    case Constant: return term.rule == RuleId::Str ? RuleId::StrChi : RuleId::VarChi;
    case Register: case Boxed: case Global: return RuleId::VarChi;
    case Number: case Argument: return RuleId::CstChi;
    case Negate: case Complement: case Load: case Increment: case AddressOfRegister:
    case AddressOfBoxed: case AddressOfFixed: case AddressOfIndex: case AddressOfLoad:
        return RuleId::Op1Chi;
    case Index: case Multiply: case Add: case Subtract: case Divide: case Remainder: case ShiftLeft:
    case ShiftRight: case And: case Or: case Xor: return RuleId::Op2Chi;
    case Equal: case Less: case LessEqual: return RuleId::CmpChi;
    case Set: return RuleId::SetChi;
    case OperateSet: return RuleId::OpsetChi;
    case Ternary: return RuleId::TernChi;
    case Call: case Assert: case VaStart: case VaArg: return RuleId::CallChi;
    case If: return RuleId::IfChi;
    case While: return RuleId::WhileChi;
    case DoWhile: return RuleId::DoChi;
    case Break: return RuleId::BreakChi;
    case Continue: return RuleId::ContinueChi;
    case ReturnNothing: return RuleId::ReturnNoneChi;
    case Return: return RuleId::ReturnSomeChi;
    case Local: return RuleId::LocalChi;
    case Throw: return RuleId::ThrowChi;
    case Switch: return RuleId::SwitchChi;
    case Try: case Handler: return RuleId::TryChi;
    // SEQ, EXPR, BLOCK and LOCAL^0 hold under every flag.
    case Sequence: case Nothing: case Evaluate: case Block: case EmptyBlock: case NoLocal: break;
    }
    // clang-format on
    return term.rule;
}

std::uint64_t RuleCounter::steps() const {
    return std::accumulate(fired_.begin(), fired_.end(), burnt_);
}

void RuleCounter::check_fuel() {
    const std::uint64_t spent = steps();
    if (spent > fuel_) monitor_.limit("the fuel ran out after " + counted(fuel_, "step"));
    // Let a short run finish after an interrupt, so that the command can still report its findings.
    constexpr std::uint64_t short_run = 20'000'000;
    if (spent > short_run) throw_if_abandoned();
    // A caller's rules can fire long after their bound was charged, when its callees return. Cap
    // the allowance, so that the exact total is checked often.
    constexpr std::uint64_t longest_stride = 1 << 20;
    allowance_ = static_cast<std::int64_t>(std::min(fuel_ - spent, longest_stride));
}

void RuleCounter::count_skipped(Term& term, std::uint64_t times) {
    for (Term* next = &term; next != nullptr;
         next = next->form == Form::Block ? next->block.rest : nullptr) {
        times += std::exchange(next->skips, 0);
        fired_[index_of(skipping_rule(*next))] += times;
        for_each_skipped_premise(*next, [&](Term& premise) { count_skipped(premise, times); });
    }
}

std::vector<std::uint64_t> RuleCounter::final_counts() {
    // Count outer terms first. They collect the skips of the terms inside them, so that each term
    // is visited once.
    std::ranges::sort(skipped_, {}, &Term::number);
    for (Term* term : skipped_) {
        if (term->skips != 0) count_skipped(*term, 0);
    }
    return {fired_.begin(), fired_.end()};
}

}  // namespace pmc::oracle
