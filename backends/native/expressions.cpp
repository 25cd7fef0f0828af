// Compiles expressions other than calls. Each expression leaves its value in %rax.
#include <algorithm>
#include <stdexcept>

#include "backends/native/generator.hpp"
#include "support/match.hpp"

namespace pmc::backends::native {

using namespace syntax;

namespace {

constexpr std::array<std::string_view, 3> stream_names{"stdin", "stdout", "stderr"};

}  // namespace

void Generator::expression(const Expr& source) {
    match(
        source.node(), [&](const Number& node) { move(Rax, immediate(node.value)); },
        [&](const String& node) { emit(Op::LoadAddress, Rax, string(node.bytes)); },
        [&](const Name& node) { read(node); }, [&](const Unary& node) { unary(node); },
        [&](const Binary& node) { binary(node); }, [&](const Assign& node) { assign(node); },
        [&](const Conditional& node) { conditional(node); },
        [&](const Call& node) {
            if (node.callee.binding.kind == Binding::Kind::Builtin) {
                builtin(node, source.span);
            } else {
                call(node);
            }
        });
}

// Changes no register except %rax.
void Generator::read(const Name& name) {
    const std::uint32_t index = name.binding.index;
    switch (name.binding.kind) {
    case Binding::Kind::Local:
    case Binding::Kind::Global: return move(Rax, variable(name));
    case Binding::Kind::Function: return emit(Op::LoadAddress, Rax, function_label(index));
    case Binding::Kind::Constant: return move(Rax, immediate(predefined_constants()[index].value));
    case Binding::Kind::Stream: move(Rax, import(stream_names[index])); return move(Rax, at(Rax));
    case Binding::Kind::Library:
        if (std::find(escaped_.begin(), escaped_.end(), name.text) == escaped_.end()) {
            escaped_.emplace_back(name.text);
        }
        return move(Rax, import(name.text));
    default: throw std::logic_error("the tree is not checked: " + name.text + " has no value");
    }
}

Operand Generator::place(const Expr& target) {
    if (const auto* name = target.as<Name>()) return variable(*name);
    if (const auto* index = target.as<Binary>()) {
        operands(index->left, index->right);
        emit(Op::LoadAddress, Rsi, element(Rax, Rcx));
    } else {
        expression(std::get<Unary>(target.node()).operand);
        move(Rsi, Rax);
    }
    return at(Rsi);
}

Operand Generator::place_keeping_rax(const Expr& target) {
    if (target.is<Name>()) return place(target);
    push(Rax);
    const Operand result = place(target);
    pop(Rax);
    return result;
}

void Generator::unary(const Unary& source) {
    const Expr& operand = source.operand;
    switch (source.op) {
    case UnaryOp::Plus: return expression(operand);
    case UnaryOp::Minus: expression(operand); return emit(Op::Negate, Rax);
    case UnaryOp::Complement: expression(operand); return emit(Op::Not, Rax);
    case UnaryOp::Dereference: expression(operand); return move(Rax, at(Rax));
    case UnaryOp::Not:
        expression(operand);
        move(Rcx, immediate(0));
        return compare(Condition::Equal);
    case UnaryOp::AddressOf: {
        const auto* name = operand.as<Name>();
        const bool is_function =
            name != nullptr && (name->binding.kind == Binding::Kind::Function ||
                                name->binding.kind == Binding::Kind::Library);
        return is_function ? read(*name) : emit(Op::LoadAddress, Rax, place(operand));
    }
    case UnaryOp::PreIncrement:
    case UnaryOp::PreDecrement: {
        const Operand target = place(operand);
        increment(target, source.op == UnaryOp::PreIncrement ? 1 : -1);
        return move(Rax, target);
    }
    case UnaryOp::PostIncrement:
    case UnaryOp::PostDecrement: {
        const Operand target = place(operand);
        move(Rax, target);
        return increment(target, source.op == UnaryOp::PostIncrement ? 1 : -1);
    }
    }
}

void Generator::increment(const Operand& target, std::int64_t step) {
    emit(Op::Add, target, immediate(step));
}

void Generator::binary(const Binary& source) {
    const Expr& left = source.left;
    const Expr& right = source.right;
    switch (source.op) {
    case BinaryOp::LogicalAnd:
    case BinaryOp::LogicalOr: return logical(source);
    case BinaryOp::Comma: expression(left); return expression(right);
    // `a > b` means `b < a`, so here the left operand runs first.
    case BinaryOp::Greater: operands(right, left); return compare(Condition::Less);
    case BinaryOp::GreaterEqual: operands(right, left); return compare(Condition::LessEqual);
    default: operands(left, right); return arithmetic(source.op);
    }
}

void Generator::operands(const Expr& left, const Expr& right) {
    if (const auto value = literal_value(right)) {
        expression(left);
        move(Rcx, immediate(*value));
    } else if (left.is<Name>() || left.is<Number>()) {
        expression(right);
        move(Rcx, Rax);
        expression(left);
    } else {
        expression(right);
        push(Rax);
        expression(left);
        pop(Rcx);
    }
}

void Generator::arithmetic(BinaryOp op) {
    switch (op) {
    case BinaryOp::Multiply: return emit(Op::Multiply, Rax, Rcx);
    case BinaryOp::Divide:
    case BinaryOp::Remainder:
        emit(Op::SignIntoRdx);
        emit(Op::Divide, Rcx);
        if (op == BinaryOp::Remainder) move(Rax, Rdx);
        return;
    case BinaryOp::Add: return emit(Op::Add, Rax, Rcx);
    case BinaryOp::Subtract: return emit(Op::Subtract, Rax, Rcx);
    case BinaryOp::ShiftLeft: return emit(Op::ShiftLeft, Rax, Rcx);
    case BinaryOp::ShiftRight: return emit(Op::ShiftRight, Rax, Rcx);
    case BinaryOp::And: return emit(Op::And, Rax, Rcx);
    case BinaryOp::Or: return emit(Op::Or, Rax, Rcx);
    case BinaryOp::Xor: return emit(Op::Xor, Rax, Rcx);
    case BinaryOp::Less: return compare(Condition::Less);
    case BinaryOp::LessEqual: return compare(Condition::LessEqual);
    case BinaryOp::Equal: return compare(Condition::Equal);
    case BinaryOp::NotEqual: return compare(Condition::NotEqual);
    case BinaryOp::Index: return move(Rax, element(Rax, Rcx));
    default: throw std::logic_error("this operator has an order of evaluation of its own");
    }
}

void Generator::compare(Condition condition) {
    emit(Op::Compare, Rax, Rcx);
    emit_if(Op::SetIf, condition, Rax);
    emit(Op::ZeroExtendByte, Rax, Rax);
}

// `a && b` is `a ? b : 0`, and `a || b` is `a ? 1 : b`.
void Generator::logical(const Binary& source) {
    const bool is_or = source.op == BinaryOp::LogicalOr;
    const Label decided = new_label();
    const Label end = new_label();
    branch(source.left, is_or ? Condition::NotEqual : Condition::Equal, decided);
    expression(source.right);
    jump(end);
    bind(decided);
    move(Rax, immediate(is_or ? 1 : 0));
    bind(end);
}

void Generator::conditional(const Conditional& source) {
    const Label otherwise = new_label();
    const Label end = new_label();
    branch(source.condition, Condition::Equal, otherwise);
    expression(source.if_true);
    jump(end);
    bind(otherwise);
    expression(source.if_false);
    bind(end);
}

void Generator::branch(const Expr& source, Condition against_zero, Label target) {
    expression(source);
    emit(Op::Test, Rax, Rax);
    jump_if(against_zero, target);
}

// The value runs first, then the target's address; `op=` reads the old value last.
void Generator::assign(const Assign& source) {
    expression(source.value);
    const Operand target = place_keeping_rax(source.target);
    if (source.op) {
        move(Rcx, Rax);
        move(Rax, target);
        arithmetic(*source.op);
    }
    store(target);
}

void Generator::store(const Operand& target) { move(target, Rax); }

std::optional<std::int64_t> Generator::literal_value(const Expr& source) {
    if (const auto* number = source.as<Number>()) return number->value;
    const auto* name = source.as<Name>();
    if (name == nullptr || name->binding.kind != Binding::Kind::Constant) return std::nullopt;
    return predefined_constants()[name->binding.index].value;
}

bool Generator::is_variable(const Name& name) {
    return name.binding.kind == Binding::Kind::Local || name.binding.kind == Binding::Kind::Global;
}

}  // namespace pmc::backends::native
