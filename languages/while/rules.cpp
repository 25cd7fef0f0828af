// While's rules, as `pmc explain` prints them. Each row gives a rule's name, premises, conclusion
// and explanation.
#include "languages/while/rules.hpp"

#include "languages/while/while.hpp"

namespace pmc::languages::while_procedures {

std::span<const Rule> rules() {
    static constexpr auto table = std::to_array<Rule>({
        {"ABORTE", "abort(σ)", "eₓ, σ ⇓ Err", "An error in an operand is the error of the sum."},
        {"ABORTS", "abort(σ)", "sₓ, σ ⇓ Err",
         "After an error, the rest of a statement does not run."},
        {"ABORT", "", "abort, (Eᵥ, Ef) ⇓ Err", "abort is an error, and nothing catches one."},
        {"CST", "", "c, Eᵥ ⇓ val c", "A number is its own value."},
        {"VARCXT", "x = y", "x, ((y, v), E) ⇓ val v",
         "The running procedure's parameter hides a variable of the same name."},
        {"VAR", "x ∈ dom(E)\n¬ref(C, x)", "x, (C, E) ⇓ val E[x]",
         "Every other variable is shared by the whole program."},
        {"VARUNDEF", "x ∉ dom(E)\n¬ref(C, x)", "x, (C, E) ⇓ Err",
         "Reading a variable that has no value is an error. A caller's parameter is not visible."},
        {"STAT", "s, (Eᵥ, Ef) ⇓ o", "s;, (Eᵥ, Ef) ⇓ o",
         "The program's statement runs once all procedures are declared. The final store is "
         "printed in name order."},
        {"FUNDECL", "p, (Eᵥ, Ef[f ↦ (x, s)]) ⇓ o", "f(x) := {s}; p, (Eᵥ, Ef) ⇓ o",
         "A later declaration replaces an earlier one, for every caller."},
        {"FUNCALL", "e, Eᵥ ⇓ o\ncall₁ f, (Eᵥ, Ef, o) ⇓ o′", "f(e), (Eᵥ, Ef) ⇓ o′",
         "The argument is evaluated first, in the caller's context."},
        {"FUNCALL1", "Ef[f] = (x, s)\ns, (((x, v), E), Ef) ⇓ o", "call₁ f, ((C, E), Ef, val v) ⇓ o",
         "The body shares the store, and has its own parameter. The extracted text has lost the "
         "second premise."},
        {"FUNCALL1UNDEF", "f ∉ dom(Ef)", "call₁ f, (Eᵥ, Ef, val v) ⇓ Err",
         "Calling an unknown procedure is an error, but only when the call runs."},
        {"ADD", "e₁, Eᵥ ⇓ o\n+₁ e₂, (Eᵥ, o) ⇓ o′", "+ e₁ e₂, Eᵥ ⇓ o′",
         "The left operand comes first."},
        {"ADD1", "e, Eᵥ ⇓ o\n+₂, (v₁, o) ⇓ o′", "+₁ e, (Eᵥ, val v₁) ⇓ o′",
         "Then the right operand."},
        {"ADD2", "v = v₁ + v₂", "+₂, (v₁, val v₂) ⇓ val v",
         "Integers are unbounded, so a sum is exact."},
        {"SKIP", "", "skip, ((C, E), Ef) ⇓ ret E", "skip changes nothing."},
        {"ASN", "e, Eᵥ ⇓ o\nx :=₁, (Eᵥ, o) ⇓ o′", "x := e, (Eᵥ, Ef) ⇓ o′",
         "The value is evaluated first."},
        {"ASN1IMMUTABLE", "ref(C, x)", "x :=₁, ((C, E), val v) ⇓ Err",
         "Assigning to the running procedure's parameter is an error."},
        {"ASN1", "¬ref(C, x)", "x :=₁, ((C, E), val v) ⇓ ret E[x ↦ v]",
         "Any other variable takes the value, for the whole program."},
        {"SEQ", "s₁, ((C, E), Ef) ⇓ o\n;₁ s₂, (C, Ef, o) ⇓ o′", "s₁; s₂, ((C, E), Ef) ⇓ o′",
         "The first statement comes first."},
        {"SEQ1", "s₂, ((C, E), Ef) ⇓ o", ";₁ s₂, (C, Ef, ret E) ⇓ o",
         "The second starts from its store, with the same parameter as before."},
        {"IF", "e, Eᵥ ⇓ o\nif₁ s₁ s₂, (Eᵥ, Ef, o) ⇓ o′", "if e s₁ s₂, (Eᵥ, Ef) ⇓ o′",
         "The condition is evaluated first."},
        {"IF1TRUE", "v ≠ 0\ns₁, (Eᵥ, Ef) ⇓ o", "if₁ s₁ s₂, (Eᵥ, Ef, val v) ⇓ o",
         "Every number but 0 is true, negative ones too."},
        {"IF1FALSE", "v = 0\ns₂, (Eᵥ, Ef) ⇓ o", "if₁ s₁ s₂, (Eᵥ, Ef, val v) ⇓ o", "0 is false."},
        {"WHILE", "while₁ e s, (C, Ef, ret E) ⇓ o", "while e s, ((C, E), Ef) ⇓ o",
         "A loop starts as if its body had just ended."},
        {"WHILE1", "e, (C, E) ⇓ o\nwhile₂ e s, ((C, E), Ef, o) ⇓ o′",
         "while₁ e s, (C, Ef, ret E) ⇓ o′", "The condition is evaluated before each turn."},
        {"WHILE2TRUE", "v ≠ 0\ns, ((C, E), Ef) ⇓ o\nwhile₁ e s, (C, Ef, o) ⇓ o′",
         "while₂ e s, ((C, E), Ef, val v) ⇓ o′", "On any number but 0, the body runs."},
        {"WHILE2FALSE", "v = 0", "while₂ e s, ((C, E), Ef, val v) ⇓ ret E", "On 0, the loop ends."},
    });
    static_assert(table.size() == static_cast<std::size_t>(RuleId::While2False) + 1);
    return table;
}

}  // namespace pmc::languages::while_procedures
