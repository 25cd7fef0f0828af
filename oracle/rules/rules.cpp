// The rules as people read them. ρ and the previous value v are left out where they play no part,
// and each premise starts in the memory and under the flag that the one before it left.
#include "oracle/rules/rules.hpp"

#include <algorithm>
#include <array>

#include "oracle/oracle.hpp"

namespace pmc::oracle {
namespace {

/// The dialects in which a source program fires a rule.
enum class FiredIn : std::uint8_t { All, WithExceptions, OnlyPmc, OnlyCmmExceptions, None };

struct RuleRow {
    RuleId id{};
    FiredIn fired_in{};
    Rule rule;
};

constexpr std::string_view raised_already = "χ ≠ nil";
constexpr std::string_view one_operand = "⊢ᵉ e ⇒ nil, vₑ";
constexpr std::string_view two_operands = "⊢ᵉ e₂ ⇒ χ₂, v₂\n⊢ᵉ e₁ ⇒ nil, v₁";
constexpr std::string_view division_premises = "⊢ᵉ e₂ ⇒ χ₂, v₂\nv₂ ≠ 0\n⊢ᵉ e₁ ⇒ nil, v₁";
constexpr std::string_view operand_raises = "⊢ᵉ e ⇒ χₑ, vₑ\nχₑ ≠ nil";
constexpr std::string_view operands_raise = "⊢ᵉ e₂ ⇒ χ₂, v₂\n⊢ᵉ e₁ ⇒ χ₁, v₁\nχ₁ ≠ nil";
constexpr std::string_view place_raises = "⊢ᵉ e ⇒ χₑ, vₑ\n⊢ᵉ &a ⇒ χₐ, vₐ\nχₐ ≠ nil";
constexpr std::string_view increment_premises = "⊢ᵉ &a ⇒ nil, vₐ\nk = μ⁶⁴(vₐ)";
constexpr std::string_view never_parsed =
    "No parser makes this comparison: `!=`, `>` and `>=` are rewritten with `==`, `<` and `<=`.";

// clang-format off
constexpr std::array<RuleRow, rule_count> rule_rows = [] {
using enum RuleId;
using enum FiredIn;
return std::array<RuleRow, rule_count>{{
{Var, All, {"VAR", "x ∈ dom ρ\nρ(x) ∈ dom μ", "nil ⊢ᵉ x ⇒ nil, μ⁶⁴(ρ(x))",
    "A variable gives the word that it holds. The name of a function gives its address."}},
{VarChi, All, {"VAR^chi", raised_already, "χ, v ⊢ᵉ x ⇒ χ, v", "Under a raised flag a variable is not read."}},
{Cst, All, {"CST", "", "nil ⊢ᵉ n ⇒ nil, n", "A constant gives itself."}},
{CstChi, All, {"CST^chi", raised_already, "χ, v ⊢ᵉ n ⇒ χ, v", "Under a raised flag a constant is skipped."}},
{Str, All, {"STR", "s is stored at a", "nil ⊢ᵉ \"s\" ⇒ nil, a",
    "A string literal gives the address of its bytes, which cannot be written."}},
{StrChi, All, {"STR^chi", raised_already, "χ, v ⊢ᵉ \"s\" ⇒ χ, v",
    "Under a raised flag a string is skipped. The specification prints this rule as a second CST^χ."}},
{Idx, All, {"IDX", "⊢ᵉ i ⇒ χᵢ, vᵢ\n⊢ᵉ a ⇒ nil, vₐ\nvₐ + vᵢ × 8 ∈ dom μ", "⊢ᵉ a[i] ⇒ nil, μ⁶⁴(vₐ + vᵢ × 8)",
    "The index runs before the array, and counts words."}},
{Neg, All, {"NEG", one_operand, "⊢ᵉ -e ⇒ nil, −vₑ", "Negation wraps on 64 bits."}},
{Not, All, {"NOT", one_operand, "⊢ᵉ ~e ⇒ nil, −vₑ − 1", "Every bit is flipped. `!e` is not this rule, but `e ? 0 : 1`."}},
{VarAddress, All, {"VAR^&", "x ∈ dom ρ", "nil ⊢ᵉ &x ⇒ nil, ρ(x)",
    "The address of a variable or function. Every assignment to a variable has it as a premise."}},
{IdxAddress, All, {"IDX^&", "⊢ᵉ i ⇒ χᵢ, vᵢ\n⊢ᵉ a ⇒ nil, vₐ", "⊢ᵉ &a[i] ⇒ nil, vₐ + vᵢ × 8",
    "The index runs before the array. Nothing is loaded, so the address need not be in a block."}},
{PtrAddress, OnlyPmc, {"PTR^&", "⊢ᵉ a ⇒ nil, vₐ", "⊢ᵉ &*a ⇒ nil, vₐ", "`&` undoes `*`, and nothing is loaded."}},
{Ptr, OnlyPmc, {"PTR", "⊢ᵉ a ⇒ nil, vₐ\nvₐ ∈ dom μ", "⊢ᵉ *a ⇒ nil, μ⁶⁴(vₐ)",
    "Loads the eight bytes from an address, of any alignment. Those past the block's end are unknown."}},
{Op1Chi, All, {"OP1^chi", operand_raises, "⊢ᵉ op e ⇒ χₑ, vₑ",
    "A flag in the operand goes on, and the operator is not applied. We extend this to the places of `&`, `++` and `--`."}},
{Mul, All, {"MUL", two_operands, "⊢ᵉ e₁ * e₂ ⇒ nil, v₁ × v₂", "The right operand runs first. The product wraps on 64 bits."}},
{Add, All, {"ADD", two_operands, "⊢ᵉ e₁ + e₂ ⇒ nil, v₁ + v₂",
    "The right operand runs first. The sum wraps on 64 bits, and an address moves by bytes."}},
{Sub, All, {"SUB", two_operands, "⊢ᵉ e₁ - e₂ ⇒ nil, v₁ − v₂",
    "The right operand runs first. Two addresses in one block give their distance in bytes."}},
{Div, All, {"DIV", division_premises, "⊢ᵉ e₁ / e₂ ⇒ nil, v₁ div v₂",
    "The divisor runs first. The rule gives no rounding: we round toward zero. The most negative word divided by -1 is undefined."}},
{Mod, All, {"MOD", division_premises, "⊢ᵉ e₁ % e₂ ⇒ nil, v₁ mod v₂",
    "The divisor runs first. The remainder has the dividend's sign, and is undefined wherever the quotient is."}},
{Shl, OnlyPmc, {"SHL", two_operands, "⊢ᵉ e₁ << e₂ ⇒ nil, v₁ × 2^v₂",
    "The count runs first. A negative one is undefined. One of 64 or more is disputed, and we take it modulo 64."}},
{Shr, OnlyPmc, {"SHR", two_operands, "⊢ᵉ e₁ >> e₂ ⇒ nil, v₁ ÷ 2^v₂",
    "The count runs first, and is read as for SHL. A negative number that leaves a remainder is disputed, and we round down."}},
{And, OnlyPmc, {"AND", two_operands, "⊢ᵉ e₁ & e₂ ⇒ nil, v₁ ∧ v₂", "Bit by bit. The right operand runs first."}},
{Ior, OnlyPmc, {"IOR", two_operands, "⊢ᵉ e₁ | e₂ ⇒ nil, v₁ ∨ v₂", "Bit by bit. The right operand runs first."}},
{Xor, OnlyPmc, {"XOR", two_operands, "⊢ᵉ e₁ ^ e₂ ⇒ nil, v₁ ⊕ v₂", "Bit by bit. The right operand runs first."}},
{Op2Chi, All, {"OP2^chi", operands_raise, "⊢ᵉ e₁ op e₂ ⇒ χ₁, v₁",
    "A flag in either operand goes on. If the right one raises it, the left one is skipped. Indexing is such an operator."}},
{EqTrue, All, {"EQ^true", "⊢ᵉ e₂ ⇒ χ₂, v₂\n⊢ᵉ e₁ ⇒ nil, v₁\nv₁ = v₂", "⊢ᵉ e₁ == e₂ ⇒ nil, 1",
    "The right operand runs first. `a != b` is `a == b ? 0 : 1`."}},
{LtTrue, All, {"LT^true", "⊢ᵉ e₂ ⇒ χ₂, v₂\n⊢ᵉ e₁ ⇒ nil, v₁\nv₁ < v₂", "⊢ᵉ e₁ < e₂ ⇒ nil, 1",
    "A signed comparison, right operand first. `a > b` is `b < a`, so there `a` runs first."}},
{LeTrue, All, {"LE^true", "⊢ᵉ e₂ ⇒ χ₂, v₂\n⊢ᵉ e₁ ⇒ nil, v₁\nv₁ ≤ v₂", "⊢ᵉ e₁ <= e₂ ⇒ nil, 1",
    "A signed comparison, right operand first. `a >= b` is `b <= a`, so there `a` runs first."}},
{EqFalse, All, {"EQ^false", "⊢ᵉ e₂ ⇒ χ₂, v₂\n⊢ᵉ e₁ ⇒ nil, v₁\nv₁ ≠ v₂", "⊢ᵉ e₁ == e₂ ⇒ nil, 0", "As EQ^true, for words that differ."}},
{LtFalse, All, {"LT^false", "⊢ᵉ e₂ ⇒ χ₂, v₂\n⊢ᵉ e₁ ⇒ nil, v₁\nv₁ ≥ v₂", "⊢ᵉ e₁ < e₂ ⇒ nil, 0", "As LT^true, where the order fails."}},
{LeFalse, All, {"LE^false", "⊢ᵉ e₂ ⇒ χ₂, v₂\n⊢ᵉ e₁ ⇒ nil, v₁\nv₁ > v₂", "⊢ᵉ e₁ <= e₂ ⇒ nil, 0", "As LE^true, where the order fails."}},
{Ne, None, {"NE", "⊢ᵉ !(e₁ == e₂) ⇒ χ', v'", "⊢ᵉ CMP(C_NE, e₁, e₂) ⇒ χ', v'",
    "Printed with a bitwise negation, which we read as a logical one.", never_parsed}},
{Gt, None, {"GT", "⊢ᵉ !(e₁ <= e₂) ⇒ χ', v'", "⊢ᵉ CMP(C_GT, e₁, e₂) ⇒ χ', v'",
    "Printed with a bitwise negation, which we read as a logical one.", never_parsed}},
{Ge, None, {"GE", "⊢ᵉ !(e₁ < e₂) ⇒ χ', v'", "⊢ᵉ CMP(C_GE, e₁, e₂) ⇒ χ', v'",
    "Printed with a bitwise negation, which we read as a logical one.", never_parsed}},
{CmpChi, All, {"CMP^chi", operands_raise, "⊢ᵉ e₁ cmp e₂ ⇒ χ₁, v₁", "A flag in either operand goes on, and nothing is compared."}},
{Set, All, {"PTR^<-", "⊢ᵉ e ⇒ χₑ, vₑ\n⊢ᵉ &a ⇒ nil, vₐ", "⊢ᵉ a = e ⇒ μ⁶⁴[vₐ ↦ vₑ], nil, vₑ",
    "The value runs before the place. The whole word is stored, and must lie inside one block."}},
{SetChi, All, {"PTR^<-,chi", place_raises, "⊢ᵉ a = e ⇒ χₐ, vₐ", "A flag in the value or the place goes on, and nothing is stored."}},
{PostUp, All, {"POST^inc", increment_premises, "⊢ᵉ a++ ⇒ μ⁶⁴[vₐ ↦ k + 1], nil, k", "Adds 1, also to an address, and gives the old value."}},
{PostDown, All, {"POST^dec", increment_premises, "⊢ᵉ a-- ⇒ μ⁶⁴[vₐ ↦ k − 1], nil, k", "Subtracts 1 and gives the old value."}},
{PreUp, All, {"PRE^inc", increment_premises, "⊢ᵉ ++a ⇒ μ⁶⁴[vₐ ↦ k + 1], nil, k + 1", "Adds 1, also to an address, and gives the new value."}},
{PreDown, All, {"PRE^dec", increment_premises, "⊢ᵉ --a ⇒ μ⁶⁴[vₐ ↦ k − 1], nil, k − 1", "Subtracts 1 and gives the new value."}},
{Opset, OnlyPmc, {"OPSET", "⊢ᵉ e ⇒ χₑ, vₑ\n⊢ᵉ &a ⇒ nil, vₐ\nu = μ⁶⁴(vₐ)\n⊢ᵉ u op vₑ ⇒ nil, w", "⊢ᵉ a op= e ⇒ μ⁶⁴[vₐ ↦ w], nil, w",
    "The value runs, then the place, and only then is the old word read. As printed it operates on the address and stores one byte: we operate on u and store the word."}},
{OpsetChi, OnlyPmc, {"OPSET^chi", place_raises, "⊢ᵉ a op= e ⇒ χₐ, vₐ", "A flag in the value or the place goes on, and nothing is stored."}},
{TernFalse, All, {"TERN^false", "⊢ᵉ e ⇒ nil, 0\n⊢ᵉ e₂ ⇒ χ', v'", "⊢ᵉ e ? e₁ : e₂ ⇒ χ', v'",
    "Only the second branch runs. `a || b` is `a ? 1 : b`, so it can give b itself."}},
{TernTrue, All, {"TERN^true", "⊢ᵉ e ⇒ nil, vₑ\nvₑ ≠ 0\n⊢ᵉ e₁ ⇒ χ', v'", "⊢ᵉ e ? e₁ : e₂ ⇒ χ', v'",
    "Only the first branch runs. `a && b` is `a ? b : 0`, so it gives b and not 1."}},
{TernChi, All, {"TERN^chi", operand_raises, "⊢ᵉ e ? e₁ : e₂ ⇒ χₑ, vₑ", "A flag in the condition goes on, and neither branch runs."}},
{Seq, All, {"SEQ^n", "⊢ᵉ e₁ ⇒ χ₁, v₁\n…\n⊢ᵉ eₙ ⇒ χₙ, vₙ", "⊢ᵉ e₁, …, eₙ ⇒ χₙ, vₙ",
    "The comma runs from left to right. The empty sequence, as in `;` or a missing step, keeps the previous value."}},
{Call, All, {"CALL^n", "⊢ᵉ eₙ ⇒ χₙ, vₙ\n…\n⊢ᵉ e₁ ⇒ nil, v₁\nf is, or holds, some a ∈ dom fun\nρ_g, nil, 0 ⊢ᶜ fun(a)(v₁, …, vₙ) ⇒ χ', v'",
    "⊢ᵉ f(e₁, …, eₙ) ⇒ (nil if χ' = ret, else χ'), v'",
    "Arguments run from right to left, and then the callee is looked up. As printed the rule passes `ret` on and ignores a variable's contents: we absorb `ret` and call what the variable holds."}},
{CallChi, All, {"CALL^chi", "⊢ᵉ eₙ ⇒ χₙ, vₙ\n…\n⊢ᵉ e₁ ⇒ χ₁, v₁\nχ₁ ≠ nil", "⊢ᵉ f(e₁, …, eₙ) ⇒ χ₁, v₁",
    "A flag in an argument skips the arguments to its left, and the call."}},
{Expr, All, {"EXPR", "⊢ᵉ e ⇒ χₑ, vₑ", "⊢ᶜ e; ⇒ χₑ, vₑ", "An expression as a statement. Its value becomes the last value."}},
{IfFalse, All, {"IF^false", "⊢ᵉ e ⇒ nil, 0\n⊢ᶜ c₂ ⇒ χ', v'", "⊢ᶜ if (e) c₁ else c₂ ⇒ χ', v'", "Only the `else` branch runs. A missing one is an empty block."}},
{IfTrue, All, {"IF^true", "⊢ᵉ e ⇒ nil, vₑ\nvₑ ≠ 0\n⊢ᶜ c₁ ⇒ χ', v'", "⊢ᶜ if (e) c₁ else c₂ ⇒ χ', v'", "Only the first branch runs. All 64 bits of the condition count."}},
{IfChi, All, {"IF^chi", operand_raises, "⊢ᶜ if (e) c₁ else c₂ ⇒ χₑ, vₑ", "A flag in the condition goes on, and neither branch runs."}},
{Block1, All, {"BLOCK^1", "ρ ⊢ᶜ c ⇒ ρ', χ', v'\nρ', χ', v' ⊢ᶜ { S } ⇒ χ″, v″", "ρ ⊢ᶜ { c S } ⇒ ρ, χ″, v″",
    "The rest of a block runs under the first statement's flag, and sees its declarations. They end with the block."}},
{Block0, All, {"BLOCK^0", "", "χ, v ⊢ᶜ {} ⇒ χ, v", "An empty block changes nothing."}},
{WhileEnd, All, {"WHILE^false,true", "⊢ᵉ e ⇒ μₑ, nil, 0", "v ⊢ᶜ WHILE(e, c, f, true) ⇒ μₑ, nil, v",
    "A false condition ends the loop. The printed rule, WHILE^⊥,true, yields an unbound μ', which we read as μₑ."}},
{DoOnce, OnlyPmc, {"WHILE^false", "⊢ᶜ c ⇒ χ', v'\nχ' ∉ {brk, cnt}\n⊢ᵉ f ⇒ χ″, v″\n⊢ᶜ WHILE(e, c, f, true) ⇒ χ‴, v‴", "⊢ᶜ WHILE(e, c, f, false) ⇒ χ‴, v‴",
    "A do-while runs its body once with no test, and goes on as a while. The printed rule has no case for `ret` or an exception, which we pass on."}},
{WhileOnce, All, {"WHILE^true,true", "⊢ᵉ e ⇒ nil, vₑ\nvₑ ≠ 0\n⊢ᶜ c ⇒ χ', v'\nχ' ∉ {brk, cnt}\n⊢ᵉ f ⇒ χ″, v″\n⊢ᶜ WHILE(e, c, f, true) ⇒ χ‴, v‴", "⊢ᶜ WHILE(e, c, f, true) ⇒ χ‴, v‴",
    "One turn: the condition, the body, the step of a `for`, and the loop again."}},
{WhileChi, All, {"WHILE^chi,true", operand_raises, "⊢ᶜ WHILE(e, c, f, true) ⇒ χₑ, vₑ", "A flag that is raised in or before the condition ends the loop, and goes on."}},
{DoChi, OnlyPmc, {"WHILE^chi,false", raised_already, "χ, v ⊢ᶜ WHILE(e, c, f, false) ⇒ χ, v", "Under a raised flag a do-while is skipped."}},
{WhileCnt, OnlyPmc, {"WHILE^cnt,true", "⊢ᵉ e ⇒ nil, vₑ\nvₑ ≠ 0\n⊢ᶜ c ⇒ cnt, v'\nnil ⊢ᵉ f ⇒ χ″, v″\n⊢ᶜ WHILE(e, c, f, true) ⇒ χ‴, v‴", "⊢ᶜ WHILE(e, c, f, true) ⇒ χ‴, v‴",
    "`continue` still runs the step, and then the test."}},
{DoCnt, OnlyPmc, {"WHILE^cnt,false", "⊢ᶜ c ⇒ cnt, v'\nnil ⊢ᵉ f ⇒ χ″, v″\n⊢ᶜ WHILE(e, c, f, true) ⇒ χ‴, v‴", "⊢ᶜ WHILE(e, c, f, false) ⇒ χ‴, v‴",
    "`continue` in the first turn of a do-while goes to the test."}},
{WhileBrk, OnlyPmc, {"WHILE^brk,true", "⊢ᵉ e ⇒ nil, vₑ\nvₑ ≠ 0\n⊢ᶜ c ⇒ brk, v'", "⊢ᶜ WHILE(e, c, f, true) ⇒ nil, v'", "`break` ends the loop without the step, and goes no further."}},
{DoBrk, OnlyPmc, {"WHILE^brk,false", "⊢ᶜ c ⇒ brk, v'", "⊢ᶜ WHILE(e, c, f, false) ⇒ nil, v'", "`break` in the first turn of a do-while ends it with no test."}},
{Break, OnlyPmc, {"BREAK", "", "nil ⊢ᶜ break; ⇒ brk, 0", "Raises `brk`, which the nearest loop or switch absorbs."}},
{BreakChi, OnlyPmc, {"BREAK^chi", raised_already, "χ, v ⊢ᶜ break; ⇒ χ, v", "Under a raised flag `break` is skipped."}},
{Continue, OnlyPmc, {"CONTINUE", "", "nil ⊢ᶜ continue; ⇒ cnt, 0", "Raises `cnt`, which the nearest loop absorbs."}},
{ContinueChi, OnlyPmc, {"CONTINUE^chi", raised_already, "χ, v ⊢ᶜ continue; ⇒ χ, v", "Under a raised flag `continue` is skipped."}},
{ReturnNone, All, {"RETURN^None", "", "nil ⊢ᶜ return; ⇒ ret, 0", "A `return` without a value gives 0."}},
{ReturnSome, All, {"RETURN^Some", one_operand, "nil ⊢ᶜ return e; ⇒ ret, vₑ", "Raises `ret`, which the call absorbs."}},
{ReturnNoneChi, All, {"RETURN^None,chi", raised_already, "χ, v ⊢ᶜ return; ⇒ χ, v", "Under a raised flag `return` is skipped."}},
{ReturnSomeChi, All, {"RETURN^Some,chi", operand_raises, "⊢ᶜ return e; ⇒ χₑ, vₑ", "A flag that is raised in or before the value goes on in place of `ret`."}},
{Local0, All, {"LOCAL^0", "", "χ, v ⊢ᶜ LOCAL [] ⇒ χ, v", "The end of a declaration, or of a function's parameters."}},
{LocalChi, All, {"LOCAL^chi", raised_already, "χ, v ⊢ᶜ LOCAL d ⇒ χ, v", "Under a raised flag a declaration is skipped."}},
{Local1, All, {"LOCAL^1", "⊢ᵉ e ⇒ nil, vₑ\nk ∈ alloc⁸(μ)\nρ[x ↦ k], μ⁶⁴[k ↦ vₑ] ⊢ᶜ LOCAL S ⇒ ρ', χ', v'", "ρ ⊢ᶜ LOCAL (x = e) :: S ⇒ ρ', χ', v'",
    "The initialiser runs before the name is bound. Without one the word is unwritten. As printed one byte is stored: we store the word."}},
{Local1Chi, OnlyPmc, {"LOCAL^1,chi", operand_raises, "nil ⊢ᶜ LOCAL (x = e) :: S ⇒ χₑ, vₑ",
    "The specification has no rule for a flag in an initialiser. We pass it on."}},
{ThrowChi, WithExceptions, {"THROW^chi", operand_raises, "⊢ᶜ throw s(e); ⇒ χₑ, vₑ", "A flag that is raised in or before the value goes on in place of s."}},
{Throw, WithExceptions, {"THROW", one_operand, "⊢ᶜ throw s(e); ⇒ s, vₑ", "Raises the exception s. Without a value it carries NULL."}},
{Switch, OnlyPmc, {"SWITCH", "⊢ᵉ e ⇒ nil, vₑ\n⊢ᶜ { the arms from case vₑ on, then default } ⇒ χ', v'", "⊢ᶜ switch (e) L ⇒ (nil if χ' = brk, else χ'), v'",
    "Arms fall through, and each is a scope. As printed the rule passes `brk` on: we absorb it, and pass `cnt` on to the loop."}},
{SwitchChi, OnlyPmc, {"SWITCH^chi", operand_raises, "⊢ᶜ switch (e) L ⇒ χₑ, vₑ",
    "The printed SWITCH covers this case. It is set apart because a switch must not absorb a `brk` that was raised before it."}},
{TryChi, WithExceptions, {"TRY^chi", raised_already, "χ, v ⊢ᶜ try c L finally f ⇒ χ, v", "Under a raised flag the whole statement is skipped, with its `finally`."}},
{TryNil, WithExceptions, {"TRY^nil", "⊢ᶜ c ⇒ nil, v'\n⊢ᶜ f ⇒ χ″, v″", "⊢ᶜ try c L finally f ⇒ χ″, v″", "The body raises nothing, and `finally` runs."}},
{TryPass, WithExceptions, {"TRY^nil'", "⊢ᶜ c ⇒ s, v'\nL has no handler for s or _\nnil ⊢ᶜ f ⇒ nil, v″", "⊢ᶜ try c L finally f ⇒ s, v'",
    "No handler takes the exception: `finally` runs, and it goes on with its value. The printed rule lacks the premise for `finally`."}},
{TryReplace, WithExceptions, {"TRY^chi'", "⊢ᶜ c ⇒ s, v'\nL has no handler for s or _\nnil ⊢ᶜ f ⇒ χ″, v″\nχ″ ≠ nil", "⊢ᶜ try c L finally f ⇒ χ″, v″",
    "A flag in `finally` replaces the pending exception. As printed `finally` runs in the old memory: we run it in the body's."}},
{TryBind, WithExceptions, {"TRY^s", "⊢ᶜ c ⇒ s, v'\ncatch (s x) h ∈ L\nk ∈ alloc⁸(μ)\nρ[x ↦ k], μ⁶⁴[k ↦ v'], nil ⊢ᶜ h ⇒ χ″, v″\nχ″, v″ ⊢ᶜ f ⇒ χ‴, v‴", "⊢ᶜ try c L finally f ⇒ χ‴, v‴",
    "The handler gets the exception's whole word. `finally` runs under the handler's flag, so it is skipped if the handler throws or returns."}},
{TryUnbound, OnlyPmc, {"TRY^s,unbound", "⊢ᶜ c ⇒ s, v'\ncatch (s) h ∈ L\nnil ⊢ᶜ h ⇒ χ″, v″\nχ″, v″ ⊢ᶜ f ⇒ χ‴, v‴", "⊢ᶜ try c L finally f ⇒ χ‴, v‴",
    "The second rule that is printed as TRY^s: the handler names the exception and binds nothing."}},
{TryAny, OnlyPmc, {"TRY^s,any", "⊢ᶜ c ⇒ s, v'\nL has no handler for s\ncatch (_) h ∈ L\nnil ⊢ᶜ h ⇒ χ″, v″\nχ″, v″ ⊢ᶜ f ⇒ χ‴, v‴", "⊢ᶜ try c L finally f ⇒ χ‴, v‴",
    "The third rule that is printed as TRY^s. A handler that names the exception wins over this one, wherever each stands."}},
{TryRet, OnlyCmmExceptions, {"TRY^ret", "⊢ᶜ c ⇒ ret, v'\nnil ⊢ᶜ f ⇒ χ″, v″", "⊢ᶜ try c L finally f ⇒ (ret, v' if χ″ = nil, else χ″, v″)",
    "Not in the specification. In cmm-exceptions `return` may leave the body: `finally` runs, and a flag in it replaces the return."}},
{DeclNone, All, {"DECL^None", "x ∉ dom ρ\nk ∈ alloc⁸(μ)", "⊢ᵈ int x; ⇒ ρ[x ↦ k], μ⁶⁴[k ↦ 0]", "A global starts as 0. As printed one byte is stored: we store the word."}},
{DeclCst, OnlyPmc, {"DECL^CST", "x ∉ dom ρ\nk ∈ alloc⁸(μ)", "⊢ᵈ int x = n; ⇒ ρ[x ↦ k], μ⁶⁴[k ↦ n]", "A constant expression is folded first. As printed one byte is stored: we store the word."}},
{DeclString, OnlyPmc, {"DECL^STRING", "x ∉ dom ρ\ns is stored at a\nk ∈ alloc⁸(μ)", "⊢ᵈ int x = \"s\"; ⇒ ρ[x ↦ k], μ⁶⁴[k ↦ a]",
    "As printed x is bound to the string's own address. We make x a variable that holds it."}},
{Fun, All, {"FUN", "f ∉ dom ρ\nφ(b) is stored at k", "⊢ᵈ f(a₁, …, aₙ) b ⇒ ρ[f ↦ k], fun[k ↦ φ(b)]",
    "φ(b) is a block that declares the parameters with the arguments as their values, and goes on with b."}},
{Prog, All, {"PROG", "⊢ᵈ d₁\n…\n⊢ᵈ dₙ\nnil, 0 ⊢ᵉ main(argc, argv) ⇒ χ', v'", "⊢ d₁ … dₙ ⇒ χ', v'",
    "All declarations come before `main` runs, so their order does not matter. The exit status is the low byte of v'."}},
}};
}();
// clang-format on

constexpr std::array<Rule, rule_count> rule_texts = [] {
    std::array<Rule, rule_count> texts;
    for (const RuleRow& row : rule_rows) texts.at(index_of(row.id)) = row.rule;
    return texts;
}();

static_assert([] {
    for (std::size_t index = 0; index < rule_count; ++index) {
        if (index_of(rule_rows.at(index).id) != index) return false;
    }
    return true;
}());

}  // namespace

std::span<const Rule> rules() { return rule_texts; }

bool is_administrative(RuleId rule, std::uint64_t times) {
    using enum RuleId;
    // The one call that every program makes is that of `main`.
    if (rule == Call) return times == 1;
    constexpr std::array in_every_program{Prog, Fun,        Block1, Block0, Expr,      Cst,
                                          Var,  VarAddress, Str,    Local0, ReturnSome};
    // These only pass a flag on, so the rule that raised the flag is the better suspect.
    constexpr std::array passing_a_flag{
        VarChi,    CstChi,   StrChi,      Op1Chi,        Op2Chi,        CmpChi,
        SetChi,    OpsetChi, TernChi,     CallChi,       IfChi,         WhileChi,
        DoChi,     BreakChi, ContinueChi, ReturnNoneChi, ReturnSomeChi, LocalChi,
        Local1Chi, ThrowChi, SwitchChi,   TryChi};
    return std::ranges::count(in_every_program, rule) + std::ranges::count(passing_a_flag, rule) >
           0;
}

bool is_reachable(std::size_t rule, syntax::Dialect dialect) {
    switch (rule_rows.at(rule).fired_in) {
    case FiredIn::All: return true;
    case FiredIn::WithExceptions: return dialect != syntax::Dialect::Cmm;
    case FiredIn::OnlyPmc: return dialect == syntax::Dialect::Pmc;
    case FiredIn::OnlyCmmExceptions: return dialect == syntax::Dialect::CmmExceptions;
    case FiredIn::None: break;
    }
    return false;
}

}  // namespace pmc::oracle
