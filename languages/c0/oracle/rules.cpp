#include "languages/c0/oracle/rules.hpp"

#include <algorithm>
#include <array>

namespace pmc::languages::c0 {

std::span<const Rule> rules() {
    static constexpr auto table = std::to_array<Rule>({
        {"BINOP", "", "e₁ ⊙ e₂ ▷ K ⟶ e₁ ▷ (_ ⊙ e₂, K)", "The left operand comes first."},
        {"BINOP-RIGHT", "", "c₁ ▷ (_ ⊙ e₂, K) ⟶ e₂ ▷ (c₁ ⊙ _, K)", "Then the right operand."},
        {"BINOP-VALUE", "c = c₁ ⊙ c₂", "c₂ ▷ (c₁ ⊙ _, K) ⟶ c ▷ K",
         "Integers are signed and wrap at 32 bits. Division rounds towards zero, and >> keeps the "
         "sign."},
        {"BINOP-ARITH", "c₁ ⊙ c₂ undefined", "c₂ ▷ (c₁ ⊙ _, K) ⟶ exception(arith)",
         "/ and % raise arith on a divisor of 0, and on the most negative number with -1. A shift "
         "raises it on a count outside 0 to 31. The process ends by SIGFPE."},
        {"UNOP", "", "⊖e ▷ K ⟶ e ▷ (⊖_, K)", "Added: the text leaves -, ~ and ! to elaboration."},
        {"UNOP-VALUE", "c′ = ⊖c", "c ▷ (⊖_, K) ⟶ c′ ▷ K",
         "The most negative number is its own negation."},
        {"AND", "", "e₁ && e₂ ▷ K ⟶ e₁ ▷ (_ && e₂, K)", "The left operand comes first."},
        {"AND-FALSE", "", "false ▷ (_ && e₂, K) ⟶ false ▷ K",
         "After false, the right operand does not run."},
        {"AND-TRUE", "", "true ▷ (_ && e₂, K) ⟶ e₂ ▷ K", "After true, the right operand decides."},
        {"OR", "", "e₁ || e₂ ▷ K ⟶ e₁ ▷ (_ || e₂, K)", "Added, as the mirror of AND."},
        {"OR-TRUE", "", "true ▷ (_ || e₂, K) ⟶ true ▷ K",
         "After true, the right operand does not run."},
        {"OR-FALSE", "", "false ▷ (_ || e₂, K) ⟶ e₂ ▷ K",
         "After false, the right operand decides."},
        {"COND", "", "e ? e₁ : e₂ ▷ K ⟶ e ▷ (_ ? e₁ : e₂, K)", "Added, after the pattern of IF."},
        {"COND-TRUE", "", "true ▷ (_ ? e₁ : e₂, K) ⟶ e₁ ▷ K", "Only the first arm runs."},
        {"COND-FALSE", "", "false ▷ (_ ? e₁ : e₂, K) ⟶ e₂ ▷ K", "Only the second arm runs."},
        {"VAR", "", "η ⊢ x ▷ K ⟶ η ⊢ η(x) ▷ K",
         "A variable has the value that was last assigned to it."},
        {"SEQ", "", "seq(s₁, s₂) ▶ K ⟶ s₁ ▶ (s₂, K)", "The first statement comes first."},
        {"NOP", "", "nop ▶ (s, K) ⟶ s ▶ K", "Once a statement has ended, the next one starts."},
        {"ASSIGN", "", "assign(x, e) ▶ K ⟶ e ▷ (assign(x, _), K)",
         "x ⊙= e is x = x ⊙ e, and x++ is x = x + 1."},
        {"ASSIGN-VALUE", "", "η ⊢ v ▷ (assign(x, _), K) ⟶ η[x ↦ v] ⊢ nop ▶ K",
         "The variable takes the value."},
        {"DECL", "", "η ⊢ decl(x, τ, s) ▶ K ⟶ η[x ↦ nothing] ⊢ s ▶ K",
         "A new variable has no value."},
        {"ASSERT", "", "assert(e) ▶ K ⟶ e ▷ (assert(_), K)", "An assertion is always evaluated."},
        {"ASSERT-TRUE", "", "true ▷ (assert(_), K) ⟶ nop ▶ K", "One that holds does nothing."},
        {"ASSERT-FALSE", "", "false ▷ (assert(_), K) ⟶ exception(abort)",
         "One that fails raises abort. The process ends by SIGABRT."},
        {"IF", "", "if(e, s₁, s₂) ▶ K ⟶ e ▷ (if(_, s₁, s₂), K)", "The condition comes first."},
        {"IF-TRUE", "", "true ▷ (if(_, s₁, s₂), K) ⟶ s₁ ▶ K", "Only the first branch runs."},
        {"IF-FALSE", "", "false ▷ (if(_, s₁, s₂), K) ⟶ s₂ ▶ K",
         "Only the second branch runs. An else belongs to the nearest if."},
        {"WHILE", "", "while(e, s) ▶ K ⟶ if(e, seq(s, while(e, s)), nop) ▶ K",
         "The condition is tested before each turn. A for loop is a while loop whose body ends "
         "with the step."},
        {"EXPR", "", "e ▶ K ⟶ e ▷ (discard, K)",
         "An expression whose value is not used still runs, and can raise an exception."},
        {"DISCARD", "", "v ▷ (discard, K) ⟶ nop ▶ K", "Its value is dropped."},
        {"CALL", "", "f(e₁, …) ▷ K ⟶ e₁ ▷ (f(_, …), K)",
         "Arguments are evaluated from left to right."},
        {"CALL-NEXT", "", "c ▷ (f(…, _, e, …), K) ⟶ e ▷ (f(…, c, _, …), K)",
         "Arguments are evaluated from left to right."},
        {"CALL-ENTER", "f is defined as f(x₁, …, xₙ) {s}",
         "S ; η ⊢ cₙ ▷ (f(c₁, …, _), K) ⟶ (S, ⟨η, K⟩) ; [x₁ ↦ c₁, …, xₙ ↦ cₙ] ⊢ s ▶ ·",
         "The body starts with its parameters alone. The caller's variables are saved."},
        {"CALL-NULLARY", "f is defined as f() {s}", "S ; η ⊢ f() ▷ K ⟶ (S, ⟨η, K⟩) ; · ⊢ s ▶ ·",
         "The body starts with no variables."},
        {"CALL-LIBRARY", "f is in the library\nv = f(c₁, …, cₙ)", "cₙ ▷ (f(c₁, …, _), K) ⟶ v ▷ K",
         "Added. An external function keeps its name in assembly, and is called as C calls it."},
        {"RETURN", "", "return(e) ▶ K ⟶ e ▷ (return(_), K)", "return; is return(nothing)."},
        {"RETURN-VALUE", "", "(S, ⟨η′, K′⟩) ; η ⊢ v ▷ (return(_), K) ⟶ S ; η′ ⊢ v ▷ K′",
         "The rest of the function is dropped, and the caller goes on with its own variables."},
        {"RETURN-VOID", "", "(S, ⟨η′, K′⟩) ; η ⊢ nop ▶ · ⟶ S ; η′ ⊢ nothing ▷ K′",
         "A void function returns at its end."},
        {"FINAL", "", "· ; η ⊢ c ▷ · ⟶ value(c)",
         "The result of main is printed on a line, and the status is 0."},
    });
    static_assert(table.size() == static_cast<std::size_t>(RuleId::Final) + 1);
    return table;
}

Tier level_of_rule(RuleId rule) {
    const auto is_among = [&](RuleId first, RuleId last) { return rule >= first && rule <= last; };
    if (is_among(RuleId::And, RuleId::CondFalse) || is_among(RuleId::If, RuleId::Discard))
        return Tier::L2;
    if (is_among(RuleId::Assert, RuleId::AssertFalse) ||
        is_among(RuleId::Call, RuleId::CallEnter) || rule == RuleId::CallLibrary ||
        rule == RuleId::ReturnVoid)
        return Tier::L3;
    return Tier::L1;
}

bool is_administrative(RuleId rule, std::uint64_t times) {
    using enum RuleId;
    // The call of `main` fires these two rules once in every run.
    if (rule == CallNullary || rule == ReturnValue) return times == 1;
    // These rules only lead up to another rule, which decides the result.
    constexpr std::array leading{Binop,  BinopRight, Unop,   And, Or,   Cond, Var,    Seq,  Nop,
                                 Assign, Decl,       Assert, If,  Expr, Call, Return, Final};
    return std::ranges::find(leading, rule) != leading.end();
}

}  // namespace pmc::languages::c0
