// The rules of C0's abstract machine, for traces, coverage and `pmc explain`.
#pragma once

#include <cstdint>
#include <span>

#include "core/evaluation.hpp"
#include "languages/c0/syntax/tree.hpp"

namespace pmc::languages::c0 {

/// An index into `rules()`. Keep the two in the same order.
enum class RuleId : std::uint8_t {
    Binop,
    BinopRight,
    BinopValue,
    BinopArith,
    Unop,
    UnopValue,
    And,
    AndFalse,
    AndTrue,
    Or,
    OrTrue,
    OrFalse,
    Cond,
    CondTrue,
    CondFalse,
    Var,
    Seq,
    Nop,
    Assign,
    AssignValue,
    Decl,
    Assert,
    AssertTrue,
    AssertFalse,
    If,
    IfTrue,
    IfFalse,
    While,
    Expr,
    Discard,
    Call,
    CallNext,
    CallEnter,
    CallNullary,
    CallLibrary,
    Return,
    ReturnValue,
    ReturnVoid,
    Final
};

std::span<const Rule> rules();

/// The lowest level whose programs can fire the rule.
Tier level_of_rule(RuleId rule);

/// Whether a rule that fired this many times is only bookkeeping, and so says little about what the
/// program does.
bool is_administrative(RuleId rule, std::uint64_t times);

}  // namespace pmc::languages::c0
