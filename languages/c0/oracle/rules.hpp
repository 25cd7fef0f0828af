#pragma once

#include <cstdint>
#include <span>

#include "core/evaluation.hpp"
#include "languages/c0/syntax/tree.hpp"

namespace pmc::languages::c0 {

/// In the order of `rules()`.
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

/// The first level whose programs reach it.
Tier level_of_rule(RuleId rule);

bool is_administrative(RuleId rule, std::uint64_t times);

}  // namespace pmc::languages::c0
