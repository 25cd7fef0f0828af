// The names of the rules of ±C, and the numbers of rules in context. rules.cpp has their text.
#pragma once

#include <cstddef>
#include <cstdint>

namespace pmc::oracle {

/// In the order of the specification, which is that of `rules()`.
// clang-format off
enum class RuleId : std::uint8_t {
    Var, VarChi, Cst, CstChi, Str, StrChi, Idx,
    Neg, Not, VarAddress, IdxAddress, PtrAddress, Ptr, Op1Chi,
    Mul, Add, Sub, Div, Mod, Shl, Shr, And, Ior, Xor, Op2Chi,
    EqTrue, LtTrue, LeTrue, EqFalse, LtFalse, LeFalse, Ne, Gt, Ge, CmpChi,
    Set, SetChi, PostUp, PostDown, PreUp, PreDown, Opset, OpsetChi,
    TernFalse, TernTrue, TernChi, Seq, Call, CallChi,
    Expr, IfFalse, IfTrue, IfChi, Block1, Block0,
    WhileEnd, DoOnce, WhileOnce, WhileChi, DoChi, WhileCnt, DoCnt, WhileBrk, DoBrk,
    Break, BreakChi, Continue, ContinueChi, ReturnNone, ReturnSome, ReturnNoneChi, ReturnSomeChi,
    Local0, LocalChi, Local1, Local1Chi, ThrowChi, Throw, Switch, SwitchChi,
    TryChi, TryNil, TryPass, TryReplace, TryBind, TryUnbound, TryAny, TryRet,
    DeclNone, DeclCst, DeclString, Fun, Prog
};
// clang-format on

constexpr std::size_t index_of(RuleId rule) { return static_cast<std::size_t>(rule); }

inline constexpr std::size_t rule_count = index_of(RuleId::Prog) + 1;

/// Whether a rule that fired this many times says little about a bug.
bool is_administrative(RuleId rule, std::uint64_t times);

/// χ, without the exception's name.
enum class Flag : std::uint8_t { Nil, Brk, Cnt, Ret, Exception };

inline constexpr std::size_t flag_count = 5;

/// Premises are numbered in their order of evaluation. The one that goes on with the rest of a
/// block, a declaration or a loop always has the last number.
inline constexpr std::uint8_t tail_premise = 3;
inline constexpr std::size_t premise_count = 4;

inline constexpr std::size_t context_count = rule_count * premise_count * rule_count * flag_count;

constexpr std::uint32_t context_number(RuleId rule, std::size_t premise, RuleId inner, Flag flag) {
    return static_cast<std::uint32_t>(
        ((index_of(rule) * premise_count + premise) * rule_count + index_of(inner)) * flag_count +
        static_cast<std::size_t>(flag));
}

/// Whether the premise gave a sort of value that its rule has no use for, such as an address to
/// multiply. A run can survive that by dropping the result, but it is not worth covering.
bool is_idle_context(std::uint32_t context);

}  // namespace pmc::oracle
