// The parser's rewritings: from the surface tree to the terms that the rules speak of.
#pragma once

#include <utility>
#include <vector>

#include "oracle/terms/term.hpp"

namespace pmc::oracle {

/// A term is always made before its parts, which gives Term::number its order.
class Lowering {
  public:
    explicit Lowering(Code& code) : code_(code) {}

    Term& function(const syntax::Function& function);
    Term& expression(const syntax::Expr& source, std::uint8_t premise);

  private:
    Term& make(Form form, RuleId rule, Span span);
    Term& weighed(Term& finished) const;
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
    std::vector<bool> addressed_;
    std::pmr::vector<Term*> uses_of_locals_{&code_.arena_};
};

}  // namespace pmc::oracle
