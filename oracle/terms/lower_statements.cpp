#include <algorithm>

#include "oracle/terms/lowering.hpp"

namespace pmc::oracle {

Term& Lowering::statement(const syntax::Stmt& source, std::uint8_t premise) {
    Term& term =
        *std::visit([&](const auto& node) { return &lower(node, source.span); }, source.node);
    term.statement = &source;
    term.premise = premise;
    return term;
}

Term& Lowering::empty(Form form, Span span, std::uint8_t premise) {
    Term& term = make(form, form == Form::Nothing ? RuleId::Seq : RuleId::Block0, span);
    term.premise = premise;
    return term;
}

Term& Lowering::block(const std::vector<syntax::Stmt>& statements, Span span) {
    Term* head = nullptr;
    Term** link = &head;
    for (const syntax::Stmt& source : statements) {
        Term& cell = make(Form::Block, RuleId::Block1, {source.span.begin, span.end});
        cell.first = &statement(source, 0);
        *link = &cell;
        link = &cell.second;
    }
    *link = &empty(Form::EmptyBlock, last_byte(span), 0);
    return *head;
}

Term& Lowering::lower(const syntax::Block& node, Span span) {
    Term& term = block(node.statements, span);
    term.span = span;
    return term;
}

Term& Lowering::lower(const syntax::Evaluate& node, Span span) {
    Term& term = make(Form::Evaluate, RuleId::Expr, span);
    term.first =
        node.expression ? &expression(*node.expression, 0) : &empty(Form::Nothing, span, 0);
    return term;
}

Term& Lowering::local(const syntax::Name& name, Span span) {
    Term& term = make(Form::Local, RuleId::Local1, span);
    term.index = name.binding.index;
    term.name = &name.text;
    uses_of_locals_.push_back(&term);
    return term;
}

Term& Lowering::lower(const syntax::Declaration& node, Span span) {
    Term* head = nullptr;
    Term** link = &head;
    for (const syntax::Declarator& declarator : node.declarators) {
        Term& term = local(declarator.name, head == nullptr ? span : declarator.span);
        if (declarator.initialiser) term.first = &expression(*declarator.initialiser, 0);
        *link = &term;
        link = &term.second;
    }
    *link = &make(Form::NoLocal, RuleId::Local0, last_byte(span));
    return *head;
}

Term& Lowering::lower(const syntax::If& node, Span span) {
    Term& term = unary(Form::If, RuleId::IfTrue, node.condition, span);
    term.second = &statement(*node.then, 1);
    term.third = node.otherwise ? &statement(**node.otherwise, 1)
                                : &empty(Form::EmptyBlock, last_byte(span), 1);
    return term;
}

Term& Lowering::loop(const syntax::Expr* condition, const syntax::Stmt& body,
                     const syntax::Expr* step, Span span) {
    Term& term = make(Form::While, RuleId::WhileOnce, span);
    term.first = condition != nullptr ? &expression(*condition, 0)
                                      : &constant(RuleId::Cst, Value::number(1), span);
    term.second = &statement(body, 1);
    term.third = step != nullptr ? &expression(*step, 2) : &empty(Form::Nothing, span, 2);
    return weighed(term);
}

Term& Lowering::lower(const syntax::While& node, Span span) {
    return loop(&node.condition, *node.body, nullptr, span);
}

Term& Lowering::lower(const syntax::DoWhile& node, Span span) {
    Term& once = make(Form::DoWhile, RuleId::DoOnce, span);
    Term& tested = loop(&node.condition, *node.body, nullptr, span);
    once.first = tested.first;
    once.second = tested.second;
    once.third = tested.third;
    once.tested = &tested;
    return weighed(once);
}

Term& Lowering::lower(const syntax::For& node, Span span) {
    Term& term = make(Form::Block, RuleId::Block1, span);
    term.first = &statement(*node.start, 0);
    Term& rest = *(term.second = &make(Form::Block, RuleId::Block1, span));
    rest.first = &loop(node.condition ? &**node.condition : nullptr, *node.body,
                       node.step ? &**node.step : nullptr, span);
    rest.second = &empty(Form::EmptyBlock, last_byte(span), 0);
    return term;
}

// All the L(v) are suffixes of one block, [l₁; …; lₙ; default].
Term& Lowering::lower(const syntax::Switch& node, Span span) {
    Term& term = unary(Form::Switch, RuleId::Switch, node.subject, span);
    const bool has_default = !node.arms.empty() && !node.arms.back().label;
    const auto cases = code_.make_array<Case>(node.arms.size() - (has_default ? 1 : 0));
    Term* previous = nullptr;
    for (std::size_t index = 0; index <= cases.size(); ++index) {
        const syntax::Arm* arm = index < node.arms.size() ? &node.arms[index] : nullptr;
        const Span arm_span = arm != nullptr ? arm->span : last_byte(span);
        Term& cell = make(Form::Block, RuleId::Block1, {arm_span.begin, span.end});
        cell.premise = 1;
        cell.first = arm != nullptr ? &block(arm->statements, {arm_span.begin, arm_end(*arm)})
                                    : &empty(Form::EmptyBlock, arm_span, 0);
        if (arm != nullptr && arm->label) {
            cases[index] = {static_cast<Word>(arm->label->value), &cell};
        }
        if (previous != nullptr) previous->second = &cell;
        previous = &cell;
    }
    previous->second = &empty(Form::EmptyBlock, last_byte(span), 0);
    term.second = previous;
    std::ranges::sort(cases, {}, &Case::label);
    std::construct_at(&term.cases, cases);
    return term;
}

std::uint32_t Lowering::arm_end(const syntax::Arm& arm) {
    return arm.statements.empty() ? arm.span.end : arm.statements.back().span.end;
}

Term& Lowering::lower(const syntax::Break& /*node*/, Span span) {
    return make(Form::Break, RuleId::Break, span);
}

Term& Lowering::lower(const syntax::Continue& /*node*/, Span span) {
    return make(Form::Continue, RuleId::Continue, span);
}

Term& Lowering::lower(const syntax::Return& node, Span span) {
    return node.value ? unary(Form::Return, RuleId::ReturnSome, *node.value, span)
                      : make(Form::ReturnNothing, RuleId::ReturnNone, span);
}

Term& Lowering::lower(const syntax::Throw& node, Span span) {
    Term& term = make(Form::Throw, RuleId::Throw, span);
    term.index = code_.exception_number(node.exception);
    term.first = node.value ? &expression(*node.value, 0) : &constant(RuleId::Var, {}, span);
    return term;
}

Term& Lowering::lower(const syntax::Try& node, Span span) {
    Term& term = make(Form::Try, RuleId::TryNil, span);
    term.first = &statement(*node.body, 0);
    Term** link = &term.second;
    for (const syntax::Handler& source : node.handlers) {
        const RuleId rule = source.exception == syntax::wildcard ? RuleId::TryAny
                            : source.binds()                     ? RuleId::TryBind
                                                                 : RuleId::TryUnbound;
        Term& handler = make(Form::Handler, rule, source.span);
        handler.index = code_.exception_number(source.exception);
        if (source.variable && source.binds()) {
            handler.third = &local(*source.variable, source.span);
        }
        handler.first = &statement(*source.body, 1);
        *link = &handler;
        link = &handler.second;
    }
    term.third =
        node.finally ? &statement(**node.finally, 2) : &empty(Form::EmptyBlock, last_byte(span), 2);
    return term;
}

}  // namespace pmc::oracle
