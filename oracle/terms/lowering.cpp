// Lowers a whole function: its parameters, its body, and the choice of where each local lives.
#include "oracle/terms/lowering.hpp"

#include <algorithm>

namespace pmc::oracle {

// φ(b)(v₁…vₙ) = CBLOCK(CLOCAL[(a₁, v₁); …; (aₙ, vₙ)] :: b)
Term& Lowering::function(const syntax::Function& function) {
    addressed_.resize(function.slot_count);
    Term& body = make(Form::Block, RuleId::Block1, function.body.span);
    body.statement = &function.body;
    body.premise = 1;
    body.block = {};
    Term** link = &body.block.statement;
    std::uint32_t position = 0;
    for (const syntax::Parameter& parameter : function.parameters) {
        const Span span = parameter.declarator.span;
        Term& declared = local(parameter.declarator.name, span);
        declared.index = position;
        declared.local.initialiser = &make(Form::Argument, RuleId::Cst, span);
        declared.local.initialiser->index = position++;
        *link = &declared;
        link = &declared.local.rest;
    }
    *link = &make(Form::NoLocal, RuleId::Local0, function.span);
    body.block.rest = &block(function.body.as<syntax::Block>()->statements, function.body.span);
    box_addressed_locals();
    return with_rule_bound(body);
}

Term& Lowering::make(Form form, RuleId rule, Span span) { return code_.make(form, rule, span); }

// Sets the bound on the rules that a finished term fires in one pass. Each term in it accounts for
// at most two, including premises that have no term, such as the constants of OPSET.
Term& Lowering::with_rule_bound(Term& finished) const {
    finished.rule_bound = 2 * (code_.term_count_ - finished.number);
    return finished;
}

// Only a local whose address is taken needs a block. The others live in the frame.
void Lowering::box_addressed_locals() {
    if (std::ranges::find(addressed_, true) == addressed_.end()) return;
    for (Term* term : uses_of_locals_) {
        if (!addressed_[term->index]) continue;
        if (term->form == Form::Register) term->form = Form::Boxed;
        if (term->form == Form::AddressOfRegister) term->form = Form::AddressOfBoxed;
        term->boxed = true;
    }
}

Term& Code::lower(const syntax::Function& function) { return Lowering(*this).function(function); }

Term& Code::lower(const syntax::Expr& initialiser) {
    return Lowering(*this).expression(initialiser, 0);
}

}  // namespace pmc::oracle
