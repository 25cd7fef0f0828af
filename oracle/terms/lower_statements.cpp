// Lowers statements. Blocks, declarations and handlers become linked lists, as in the
// specification. `link` points to the operand that will receive the next cell of the list.
#include <algorithm>

#include "oracle/terms/lowering.hpp"

namespace pmc::oracle {

Term& Lowering::statement(const syntax::Stmt& source, std::uint8_t premise) {
    Term& term =
        *std::visit([&](const auto& node) { return &lower(node, source.span); }, source.node());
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
        cell.block = {.statement = &statement(source, 0)};
        *link = &cell;
        link = &cell.block.rest;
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
    term.command = {.expression = node.expression ? &expression(*node.expression, 0)
                                                  : &empty(Form::Nothing, span, 0)};
    return term;
}

Term& Lowering::local(const syntax::Name& name, Span span) {
    Term& term = make(Form::Local, RuleId::Local1, span);
    term.index = name.binding.index;
    term.local = {};
    term.name = &name.text;
    uses_of_locals_.push_back(&term);
    return term;
}

Term& Lowering::lower(const syntax::Declaration& node, Span span) {
    Term* head = nullptr;
    Term** link = &head;
    for (const syntax::Declarator& declarator : node.declarators) {
        Term& term = local(declarator.name, head == nullptr ? span : declarator.span);
        if (declarator.initialiser)
            term.local.initialiser = &expression(*declarator.initialiser, 0);
        *link = &term;
        link = &term.local.rest;
    }
    *link = &make(Form::NoLocal, RuleId::Local0, last_byte(span));
    return *head;
}

Term& Lowering::lower(const syntax::If& node, Span span) {
    Term& term = make(Form::If, RuleId::IfTrue, span);
    term.conditional = {.condition = &expression(node.condition, 0),
                        .if_true = &statement(node.then, 1),
                        .if_false = node.otherwise ? &statement(*node.otherwise, 1)
                                                   : &empty(Form::EmptyBlock, last_byte(span), 1)};
    return term;
}

Term& Lowering::loop(const syntax::Expr* condition, const syntax::Stmt& body,
                     const syntax::Expr* step, Span span) {
    Term& term = make(Form::While, RuleId::WhileOnce, span);
    term.loop = {.condition = condition != nullptr ? &expression(*condition, 0)
                                                   : &constant(RuleId::Cst, Value::number(1), span),
                 .body = &statement(body, 1),
                 .step = step != nullptr ? &expression(*step, 2) : &empty(Form::Nothing, span, 2)};
    return with_rule_bound(term);
}

Term& Lowering::lower(const syntax::While& node, Span span) {
    return loop(&node.condition, node.body, nullptr, span);
}

Term& Lowering::lower(const syntax::DoWhile& node, Span span) {
    Term& once = make(Form::DoWhile, RuleId::DoOnce, span);
    Term& tested = loop(&node.condition, node.body, nullptr, span);
    once.loop = tested.loop;
    once.tested = &tested;
    return with_rule_bound(once);
}

Term& Lowering::lower(const syntax::For& node, Span span) {
    Term& term = make(Form::Block, RuleId::Block1, span);
    Term& start = statement(node.start, 0);
    Term& rest = make(Form::Block, RuleId::Block1, span);
    term.block = {.statement = &start, .rest = &rest};
    rest.block = {.statement = &loop(node.condition ? &*node.condition : nullptr, node.body,
                                     node.step ? &*node.step : nullptr, span),
                  .rest = &empty(Form::EmptyBlock, last_byte(span), 0)};
    return term;
}

// The arms become one block, [l₁; …; lₙ; default]. Each case points to the suffix that starts at
// its arm, which the specification calls L(v).
Term& Lowering::lower(const syntax::Switch& node, Span span) {
    Term& term = make(Form::Switch, RuleId::Switch, span);
    Term& subject = expression(node.subject, 0);
    const bool has_default = !node.arms.empty() && !node.arms.back().label;
    const auto cases = code_.make_array<Case>(node.arms.size() - (has_default ? 1 : 0));
    Term* previous = nullptr;
    for (std::size_t index = 0; index <= cases.size(); ++index) {
        const syntax::Arm* arm = index < node.arms.size() ? &node.arms[index] : nullptr;
        const Span arm_span = arm != nullptr ? arm->span : last_byte(span);
        Term& cell = make(Form::Block, RuleId::Block1, {arm_span.begin, span.end});
        cell.premise = 1;
        cell.block = {.statement = arm != nullptr
                                       ? &block(arm->statements, {arm_span.begin, arm_end(*arm)})
                                       : &empty(Form::EmptyBlock, arm_span, 0)};
        if (arm != nullptr && arm->label) {
            cases[index] = {static_cast<Word>(arm->label->value), &cell};
        }
        if (previous != nullptr) previous->block.rest = &cell;
        previous = &cell;
    }
    previous->block.rest = &empty(Form::EmptyBlock, last_byte(span), 0);
    term.selection = {.subject = &subject, .default_arm = previous};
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
    if (!node.value) return make(Form::ReturnNothing, RuleId::ReturnNone, span);
    Term& term = make(Form::Return, RuleId::ReturnSome, span);
    term.jump = {.value = &expression(*node.value, 0)};
    return term;
}

Term& Lowering::lower(const syntax::Throw& node, Span span) {
    Term& term = make(Form::Throw, RuleId::Throw, span);
    term.index = code_.exception_number(node.exception);
    term.jump = {.value =
                     node.value ? &expression(*node.value, 0) : &constant(RuleId::Var, {}, span)};
    return term;
}

Term& Lowering::lower(const syntax::Try& node, Span span) {
    Term& term = make(Form::Try, RuleId::TryNil, span);
    term.try_catch = {.body = &statement(node.body, 0)};
    Term** link = &term.try_catch.handlers;
    for (const syntax::Handler& source : node.handlers) {
        const RuleId rule = source.exception == syntax::wildcard ? RuleId::TryAny
                            : source.binds()                     ? RuleId::TryBind
                                                                 : RuleId::TryUnbound;
        Term& clause = make(Form::Handler, rule, source.span);
        clause.index = code_.exception_number(source.exception);
        clause.handler = {.variable = source.variable && source.binds()
                                          ? &local(*source.variable, source.span)
                                          : nullptr,
                          .body = &statement(source.body, 1)};
        *link = &clause;
        link = &clause.handler.next;
    }
    term.try_catch.finally =
        node.finally ? &statement(*node.finally, 2) : &empty(Form::EmptyBlock, last_byte(span), 2);
    return term;
}

}  // namespace pmc::oracle
