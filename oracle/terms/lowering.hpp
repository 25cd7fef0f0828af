// Lowers the parser's tree to the terms of term.hpp.
//
// The specification has fewer constructs than the source language, because its parser rewrites the
// others: `a > b` becomes `b < a`, `a && b` becomes `a ? b : 0`, and every loop becomes a CWHILE.
// Those rewritings are made here, with one `lower` for each kind of node. A parameter named
// `premise` gives the position of the new term among the premises of its parent's rule.
#pragma once

#include <utility>
#include <vector>

#include "oracle/terms/term.hpp"

namespace pmc::oracle {

/// Lowers one function or one global's initialiser. A term must be made before its operands,
/// because Term::number relies on that order.
class Lowering {
  public:
    explicit Lowering(Code& code) : code_(code) {}

    Term& function(const syntax::Function& function);
    Term& expression(const syntax::Expr& source, std::uint8_t premise);

  private:
    Term& make(Form form, RuleId rule, Span span);
    Term& with_rule_bound(Term& finished) const;
    void box_addressed_locals();

    // lower_expressions.cpp
    Term& constant(RuleId rule, Value value, Span span, std::uint8_t premise = 0);
    Term& bit(bool value, Span span);
    Term& lower(const syntax::Number& number, Span span);
    Value literal(std::string_view bytes, Span span);
    Term& lower(const syntax::String& string, Span span);
    Term& lower(const syntax::Name& name, Span span);
    Term& place(const syntax::Expr& target, std::uint8_t premise);
    Term& unary(Form form, RuleId rule, const syntax::Expr& operand, Span span);
    Term& update(Form form, RuleId rule, const syntax::Expr& target, Span span);
    Term& lower(const syntax::Unary& node, Span span);
    Term& negated(Term& ternary, Term& condition);
    Term& binary(Form form, RuleId rule, const syntax::Expr& left, const syntax::Expr& right,
                 Span span);
    static std::pair<Form, RuleId> arithmetic(syntax::BinaryOp op);
    Term& lower(const syntax::Binary& node, Span span);
    Term& lower(const syntax::Assign& node, Span span);
    Term& lower(const syntax::Conditional& node, Span span);
    Term& builtin(const syntax::Call& node, Span span);
    Term& lower(const syntax::Call& node, Span span);

    // lower_statements.cpp
    Term& statement(const syntax::Stmt& source, std::uint8_t premise);
    Term& empty(Form form, Span span, std::uint8_t premise);
    Term& block(const std::vector<syntax::Stmt>& statements, Span span);
    Term& lower(const syntax::Block& node, Span span);
    Term& lower(const syntax::Evaluate& node, Span span);
    Term& local(const syntax::Name& name, Span span);
    Term& lower(const syntax::Declaration& node, Span span);
    Term& lower(const syntax::If& node, Span span);
    Term& loop(const syntax::Expr* condition, const syntax::Stmt& body, const syntax::Expr* step,
               Span span);
    Term& lower(const syntax::While& node, Span span);
    Term& lower(const syntax::DoWhile& node, Span span);
    Term& lower(const syntax::For& node, Span span);
    Term& lower(const syntax::Switch& node, Span span);
    static std::uint32_t arm_end(const syntax::Arm& arm);
    Term& lower(const syntax::Break& node, Span span);
    Term& lower(const syntax::Continue& node, Span span);
    Term& lower(const syntax::Return& node, Span span);
    Term& lower(const syntax::Throw& node, Span span);
    Term& lower(const syntax::Try& node, Span span);

    Code& code_;
    /// For each slot of the frame, whether the program takes the local's address.
    std::vector<bool> addressed_;
    std::pmr::vector<Term*> uses_of_locals_{&code_.arena_};
};

}  // namespace pmc::oracle
