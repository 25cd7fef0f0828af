// Lowers expressions. Operands are lowered in their order of evaluation, which for a binary
// operator is from right to left.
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
        *std::visit([&](const auto& node) { return &lower(node, source.span); }, source.node());
    term.expression = &source;
    term.premise = premise;
    return term;
}

Term& Lowering::constant(RuleId rule, Value value, Span span, std::uint8_t premise) {
    Term& term = make(rule == RuleId::Cst ? Form::Number : Form::Constant, rule, span);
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
    case Kind::Library: term.value = code_.libc_function(name.text).address; break;
    case Kind::Builtin:
    case Kind::Unresolved: throw std::logic_error("the name " + name.text + " is not bound");
    }
    return term;
}

// OP1(M_ADDR, target)
Term& Lowering::place(const syntax::Expr& target, std::uint8_t premise) {
    Term& term = make(Form::AddressOfFixed, RuleId::VarAddress, target.span);
    term.premise = premise;
    Term& lowered = expression(target, 0);
    term.address_of = {.target = &lowered};
    if (lowered.form == Form::Register) {
        term.form = Form::AddressOfRegister;
        term.index = lowered.index;
        uses_of_locals_.push_back(&term);
    } else if (lowered.form == Form::Index) {
        term.form = Form::AddressOfIndex;
        term.rule = RuleId::IdxAddress;
    } else if (lowered.form == Form::Load) {
        term.form = Form::AddressOfLoad;
        term.rule = RuleId::PtrAddress;
    } else {
        term.value = lowered.value;
    }
    return term;
}

Term& Lowering::unary(Form form, RuleId rule, const syntax::Expr& operand, Span span) {
    Term& term = make(form, rule, span);
    term.unary = {.operand = &expression(operand, 0)};
    return term;
}

Term& Lowering::update(Form form, RuleId rule, const syntax::Expr& target, Span span) {
    Term& term = make(form, rule, span);
    term.update = {.place = &place(target, 0)};
    return term;
}

Term& Lowering::lower(const syntax::Unary& node, Span span) {
    const syntax::Expr& operand = node.operand;
    switch (node.op) {
    case UnaryOp::Plus: return expression(operand, 0);
    case UnaryOp::Minus: return unary(Form::Negate, RuleId::Neg, operand, span);
    case UnaryOp::Complement: return unary(Form::Complement, RuleId::Not, operand, span);
    case UnaryOp::Dereference: return unary(Form::Load, RuleId::Ptr, operand, span);
    case UnaryOp::PreIncrement: return update(Form::Increment, RuleId::PreUp, operand, span);
    case UnaryOp::PreDecrement: return update(Form::Increment, RuleId::PreDown, operand, span);
    case UnaryOp::PostIncrement: return update(Form::Increment, RuleId::PostUp, operand, span);
    case UnaryOp::PostDecrement: return update(Form::Increment, RuleId::PostDown, operand, span);
    case UnaryOp::Not: {
        Term& ternary = make(Form::Ternary, RuleId::TernTrue, span);
        return negated(ternary, expression(operand, 0));
    }
    case UnaryOp::AddressOf: break;
    }
    Term& term = place(operand, 0);
    term.span = span;
    if (term.form == Form::AddressOfRegister) addressed_[term.index] = true;
    return term;
}

// condition ? 0 : 1
Term& Lowering::negated(Term& ternary, Term& condition) {
    ternary.conditional = {.condition = &condition,
                           .if_true = &bit(false, ternary.span),
                           .if_false = &bit(true, ternary.span)};
    return ternary;
}

Term& Lowering::binary(Form form, RuleId rule, const syntax::Expr& left, const syntax::Expr& right,
                       Span span) {
    Term& term = make(form, rule, span);
    term.binary = {.right = &expression(right, 0), .left = &expression(left, 1)};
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
    const syntax::Expr& left = node.left;
    const syntax::Expr& right = node.right;
    switch (node.op) {
    case BinaryOp::Multiply:
    case BinaryOp::Divide:
    case BinaryOp::Remainder:
    case BinaryOp::Add:
    case BinaryOp::Subtract:
    case BinaryOp::ShiftLeft:
    case BinaryOp::ShiftRight:
    case BinaryOp::And:
    case BinaryOp::Or:
    case BinaryOp::Xor: break;
    case BinaryOp::Equal: return binary(Form::Equal, RuleId::EqTrue, left, right, span);
    case BinaryOp::Less: return binary(Form::Less, RuleId::LtTrue, left, right, span);
    case BinaryOp::LessEqual: return binary(Form::LessEqual, RuleId::LeTrue, left, right, span);
    // `a > b` is `b < a`, and `a >= b` is `b <= a`.
    case BinaryOp::Greater: return binary(Form::Less, RuleId::LtTrue, right, left, span);
    case BinaryOp::GreaterEqual: return binary(Form::LessEqual, RuleId::LeTrue, right, left, span);
    case BinaryOp::NotEqual: {
        Term& ternary = make(Form::Ternary, RuleId::TernTrue, span);
        return negated(ternary, binary(Form::Equal, RuleId::EqTrue, left, right, span));
    }
    case BinaryOp::LogicalAnd: {
        Term& term = make(Form::Ternary, RuleId::TernTrue, span);
        term.conditional = {.condition = &expression(left, 0),
                            .if_true = &expression(right, 1),
                            .if_false = &bit(false, span)};
        return term;
    }
    case BinaryOp::LogicalOr: {
        Term& term = make(Form::Ternary, RuleId::TernTrue, span);
        term.conditional = {.condition = &expression(left, 0),
                            .if_true = &bit(true, span),
                            .if_false = &expression(right, 1)};
        return term;
    }
    case BinaryOp::Comma: {
        Term& term = make(Form::Sequence, RuleId::Seq, span);
        term.sequence = {.first = &expression(left, 0), .last = &expression(right, 1)};
        return term;
    }
    case BinaryOp::Index: {
        Term& term = make(Form::Index, RuleId::Idx, span);
        term.element = {.index = &expression(right, 0), .array = &expression(left, 1)};
        return term;
    }
    }
    const auto [form, rule] = arithmetic(node.op);
    return binary(form, rule, left, right, span);
}

Term& Lowering::lower(const syntax::Assign& node, Span span) {
    Term& term =
        node.op ? make(Form::OperateSet, RuleId::Opset, span) : make(Form::Set, RuleId::Set, span);
    if (node.op) term.operation = arithmetic(*node.op).second;
    term.assignment = {.value = &expression(node.value, 0), .place = &place(node.target, 1)};
    return term;
}

Term& Lowering::lower(const syntax::Conditional& node, Span span) {
    Term& term = make(Form::Ternary, RuleId::TernTrue, span);
    term.conditional = {.condition = &expression(node.condition, 0),
                        .if_true = &expression(node.if_true, 1),
                        .if_false = &expression(node.if_false, 1)};
    return term;
}

Term& Lowering::builtin(const syntax::Call& node, Span span) {
    const syntax::Expr& operand = node.arguments.at(0);
    switch (static_cast<syntax::Builtin>(node.callee.binding.index)) {
    case syntax::Builtin::VaStart: return update(Form::VaStart, RuleId::Call, operand, span);
    case syntax::Builtin::VaArg: return update(Form::VaArg, RuleId::Call, operand, span);
    case syntax::Builtin::Assert: break;
    }
    Term& term = make(Form::Assert, RuleId::Call, span);
    term.assertion = {.condition = &expression(operand, 0)};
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
    term.call = {.callee = &lower(node.callee, span), .slots = node.arguments.size() + 1};
    if (node.callee.binding.kind == syntax::Binding::Kind::Function) {
        term.call.named = &code_.callee(node.callee.binding.index);
        term.call.slots = term.call.named->frame_slots(node.arguments.size());
    }
    const auto arguments = code_.make_array<Term*>(node.arguments.size());
    for (std::size_t index = 0; index < arguments.size(); ++index) {
        arguments[index] = &expression(node.arguments[index], 0);
    }
    std::construct_at(&term.arguments, arguments);
    return term;
}

}  // namespace pmc::oracle
