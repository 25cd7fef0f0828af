#include <array>
#include <string>

#include "oracle/memory/memory.hpp"
#include "oracle/terms/lowering.hpp"
#include "syntax/predefined.hpp"

namespace pmc::oracle {

using syntax::BinaryOp;
using syntax::UnaryOp;

Term& Lowering::expression(const syntax::Expr& source, std::uint8_t premise) {
    Term& term =
        *std::visit([&](const auto& node) { return &lower(node, source.span); }, source.node);
    term.expression = &source;
    term.premise = premise;
    return term;
}

Term& Lowering::constant(RuleId rule, Value value, Span span, std::uint8_t premise) {
    Term& term = make(Form::Constant, rule, span);
    term.value = value;
    term.premise = premise;
    return term;
}

Term& Lowering::bit(bool value, Span span) {
    return constant(RuleId::Cst, Value::number(value ? 1 : 0), span, 1);
}

Term& Lowering::lower(const syntax::Number& number, Span span) {
    return constant(RuleId::Cst, Value::number(number.value), span);
}

Value Lowering::literal(std::string_view bytes, Span span) {
    return code_.memory_.allocate_text({.kind = Storage::Literal, .span = span}, bytes);
}

Term& Lowering::lower(const syntax::String& string, Span span) {
    return constant(RuleId::Str, literal(string.bytes, span), span);
}

Term& Lowering::lower(const syntax::Name& name, Span span) {
    using Kind = syntax::Binding::Kind;
    Term& term = make(Form::Constant, RuleId::Var, span);
    const std::uint32_t index = name.binding.index;
    switch (name.binding.kind) {
    case Kind::Local:
        term.form = Form::Register;
        term.index = index;
        uses_of_locals_.push_back(&term);
        break;
    case Kind::Global:
    case Kind::Stream:
        term.form = Form::Global;
        term.value =
            name.binding.kind == Kind::Global ? code_.global(index) : code_.stream_variable(index);
        break;
    case Kind::Function: term.value = code_.callee(index).address; break;
    case Kind::Constant:
        term.value = Value::number(syntax::predefined_constants()[index].value);
        break;
    case Kind::Library: term.value = code_.library_address(name.text); break;
    case Kind::Builtin:
    case Kind::Unresolved: throw std::logic_error("the name " + name.text + " is not bound");
    }
    return term;
}

// OP1(M_ADDR, target)
Term& Lowering::place(const syntax::Expr& target, std::uint8_t premise) {
    Term& term = make(Form::AddressOfFixed, RuleId::VarAddress, target.span);
    term.premise = premise;
    term.first = &expression(target, 0);
    switch (term.first->form) {
    case Form::Register:
        term.form = Form::AddressOfRegister;
        term.index = term.first->index;
        uses_of_locals_.push_back(&term);
        break;
    case Form::Index:
        term.form = Form::AddressOfIndex;
        term.rule = RuleId::IdxAddress;
        break;
    case Form::Load:
        term.form = Form::AddressOfLoad;
        term.rule = RuleId::PtrAddress;
        break;
    default: term.value = term.first->value;
    }
    return term;
}

Term& Lowering::unary(Form form, RuleId rule, const syntax::Expr& operand, Span span) {
    Term& term = make(form, rule, span);
    const bool takes_place =
        form == Form::Increment || form == Form::VaStart || form == Form::VaArg;
    term.first = takes_place ? &place(operand, 0) : &expression(operand, 0);
    return term;
}

Term& Lowering::lower(const syntax::Unary& node, Span span) {
    const syntax::Expr& operand = *node.operand;
    switch (node.op) {
    case UnaryOp::Plus: return expression(operand, 0);
    case UnaryOp::Minus: return unary(Form::Negate, RuleId::Neg, operand, span);
    case UnaryOp::Complement: return unary(Form::Complement, RuleId::Not, operand, span);
    case UnaryOp::Dereference: return unary(Form::Load, RuleId::Ptr, operand, span);
    case UnaryOp::PreIncrement: return unary(Form::Increment, RuleId::PreUp, operand, span);
    case UnaryOp::PreDecrement: return unary(Form::Increment, RuleId::PreDown, operand, span);
    case UnaryOp::PostIncrement: return unary(Form::Increment, RuleId::PostUp, operand, span);
    case UnaryOp::PostDecrement: return unary(Form::Increment, RuleId::PostDown, operand, span);
    case UnaryOp::Not: return negated(unary(Form::Ternary, RuleId::TernTrue, operand, span));
    case UnaryOp::AddressOf: break;
    }
    Term& term = place(operand, 0);
    term.span = span;
    if (term.form == Form::AddressOfRegister) addressed_[term.index] = true;
    return term;
}

// condition ? 0 : 1
Term& Lowering::negated(Term& ternary) {
    ternary.second = &bit(false, ternary.span);
    ternary.third = &bit(true, ternary.span);
    return ternary;
}

Term& Lowering::pair(Form form, RuleId rule, const syntax::Expr& earlier, const syntax::Expr& later,
                     Span span) {
    Term& term = make(form, rule, span);
    term.first = &expression(earlier, 0);
    term.second = &expression(later, 1);
    return term;
}

std::pair<Form, RuleId> Lowering::arithmetic(BinaryOp op) {
    static constexpr std::array<std::pair<Form, RuleId>, 10> in_order_of_op{{
        {Form::Multiply, RuleId::Mul},
        {Form::Divide, RuleId::Div},
        {Form::Remainder, RuleId::Mod},
        {Form::Add, RuleId::Add},
        {Form::Subtract, RuleId::Sub},
        {Form::ShiftLeft, RuleId::Shl},
        {Form::ShiftRight, RuleId::Shr},
        {Form::And, RuleId::And},
        {Form::Or, RuleId::Ior},
        {Form::Xor, RuleId::Xor},
    }};
    return in_order_of_op.at(static_cast<std::size_t>(op));
}

Term& Lowering::lower(const syntax::Binary& node, Span span) {
    const syntax::Expr& left = *node.left;
    const syntax::Expr& right = *node.right;
    switch (node.op) {
    case BinaryOp::Less: return pair(Form::Less, RuleId::LtTrue, right, left, span);
    case BinaryOp::LessEqual: return pair(Form::LessEqual, RuleId::LeTrue, right, left, span);
    case BinaryOp::Greater: return pair(Form::Less, RuleId::LtTrue, left, right, span);
    case BinaryOp::GreaterEqual: return pair(Form::LessEqual, RuleId::LeTrue, left, right, span);
    case BinaryOp::Equal: return pair(Form::Equal, RuleId::EqTrue, right, left, span);
    case BinaryOp::Comma: return pair(Form::Sequence, RuleId::Seq, left, right, span);
    case BinaryOp::Index: return pair(Form::Index, RuleId::Idx, right, left, span);
    case BinaryOp::NotEqual: {
        Term& term = make(Form::Ternary, RuleId::TernTrue, span);
        term.first = &pair(Form::Equal, RuleId::EqTrue, right, left, span);
        return negated(term);
    }
    case BinaryOp::LogicalAnd: {
        Term& term = pair(Form::Ternary, RuleId::TernTrue, left, right, span);
        term.third = &bit(false, span);
        return term;
    }
    case BinaryOp::LogicalOr: {
        Term& term = pair(Form::Ternary, RuleId::TernTrue, left, right, span);
        term.third = std::exchange(term.second, &bit(true, span));
        return term;
    }
    default: return pair(arithmetic(node.op).first, arithmetic(node.op).second, right, left, span);
    }
}

Term& Lowering::lower(const syntax::Assign& node, Span span) {
    Term& term =
        node.op ? make(Form::OperateSet, RuleId::Opset, span) : make(Form::Set, RuleId::Set, span);
    if (node.op) term.operation = arithmetic(*node.op).second;
    term.first = &expression(*node.value, 0);
    term.second = &place(*node.target, 1);
    return term;
}

Term& Lowering::lower(const syntax::Conditional& node, Span span) {
    Term& term = pair(Form::Ternary, RuleId::TernTrue, *node.condition, *node.if_true, span);
    term.third = &expression(*node.if_false, 1);
    return term;
}

Term& Lowering::builtin(const syntax::Call& node, Span span) {
    const syntax::Expr& operand = node.arguments.at(0);
    switch (static_cast<syntax::Builtin>(node.callee.binding.index)) {
    case syntax::Builtin::VaStart: return unary(Form::VaStart, RuleId::Call, operand, span);
    case syntax::Builtin::VaArg: return unary(Form::VaArg, RuleId::Call, operand, span);
    case syntax::Builtin::Assert: break;
    }
    Term& term = unary(Form::Assert, RuleId::Call, operand, span);
    std::string where = "prog.c:0";
    if (const auto& source = code_.program_.source; source && !span.nowhere()) {
        const Location location = source->locate(span);
        where = location.file + ":" + std::to_string(location.line);
    }
    term.value = literal(where, span);
    return term;
}

Term& Lowering::lower(const syntax::Call& node, Span span) {
    if (node.callee.binding.kind == syntax::Binding::Kind::Builtin) return builtin(node, span);
    Term& term = make(Form::Call, RuleId::Call, span);
    term.first = &lower(node.callee, span);
    const auto arguments = code_.make_array<Term*>(node.arguments.size());
    for (std::size_t index = 0; index < arguments.size(); ++index) {
        arguments[index] = &expression(node.arguments[index], 0);
    }
    std::construct_at(&term.arguments, arguments);
    return term;
}

}  // namespace pmc::oracle
