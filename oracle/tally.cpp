#include "oracle/tally.hpp"

#include <algorithm>
#include <numeric>

#include "support/process/process.hpp"
#include "support/text/text.hpp"

namespace pmc::oracle {

RuleId skipping_rule(const Term& term) {
    using enum RuleId;
    switch (term.rule) {
    case Var: return VarChi;
    case Cst: return CstChi;
    case Str: return StrChi;
    // clang-format off
    case Neg: case Not: case VarAddress: case IdxAddress: case PtrAddress: case Ptr:
    case PostUp: case PostDown: case PreUp: case PreDown: return Op1Chi;
    case Idx: case Mul: case Add: case Sub: case Div: case Mod:
    case Shl: case Shr: case And: case Ior: case Xor: return Op2Chi;
    case EqTrue: case LtTrue: case LeTrue: return CmpChi;
    // clang-format on
    case Set: return SetChi;
    case Opset: return OpsetChi;
    case TernTrue: return TernChi;
    case Call: return CallChi;
    case IfTrue: return IfChi;
    case WhileOnce: return WhileChi;
    case DoOnce: return DoChi;
    case Break: return BreakChi;
    case Continue: return ContinueChi;
    case ReturnNone: return ReturnNoneChi;
    case ReturnSome: return ReturnSomeChi;
    case Local1: return LocalChi;
    case Throw: return ThrowChi;
    case Switch: return SwitchChi;
    case TryNil: return TryChi;
    // SEQ, EXPR, BLOCK and LOCAL^0 hold under every flag.
    default: return term.rule;
    }
}

std::uint64_t Tally::steps() const { return std::accumulate(fired_.begin(), fired_.end(), burnt_); }

void Tally::check() {
    const std::uint64_t spent = steps();
    if (spent > fuel_) judge_.limit("the fuel ran out after " + counted(fuel_, "step"));
    // A short run may finish, so that an interrupted command can still word what it has found.
    constexpr std::uint64_t short_run = 20'000'000;
    if (spent > short_run) throw_if_abandoned();
    // Rules also fire after calls return, which their bounds paid for long before: look often.
    constexpr std::uint64_t longest_stride = 1 << 20;
    allowance_ = static_cast<std::int64_t>(std::min(fuel_ - spent, longest_stride));
}

void Tally::count_skipped(Term& term, std::uint64_t times) {
    for (Term* next = &term; next != nullptr;
         next = next->form == Form::Block ? next->second : nullptr) {
        times += std::exchange(next->skips, 0);
        fired_[index_of(skipping_rule(*next))] += times;
        for_each_skipped_premise(*next, [&](Term& premise) { count_skipped(premise, times); });
    }
}

std::vector<std::uint64_t> Tally::final_counts() {
    // Outer terms go first and take the counts of inner ones along, so each is visited once.
    std::ranges::sort(skipped_, {}, &Term::number);
    for (Term* term : skipped_) {
        if (term->skips != 0) count_skipped(*term, 0);
    }
    return {fired_.begin(), fired_.end()};
}

}  // namespace pmc::oracle
