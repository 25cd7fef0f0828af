// The rules for expressions. `expression` and `place` descend into an operand, and push a frame
// that waits for its value. `value_in_expression` hands a value to such a frame.

#include <fmt/format.h>

#include <cmath>

#include "languages/clight/oracle/operators.hpp"
#include "languages/clight/oracle/stepper.hpp"
#include "support/match.hpp"

namespace pmc::languages::clight {

void Stepper::expression(const Expr& expr) {
    if (journal_.values != nullptr && expr.type->is_arithmetic()) push(Kind::RecordValue, expr);
    const auto gives = [&](RuleId rule, Value value) {
        fire(rule, expr.span);
        give(value);
    };
    const auto descends = [&](RuleId rule, Kind kind, const Expr* into,
                              Focus focus = Focus::Expression) {
        fire(rule, expr.span);
        push(kind, expr);
        evaluate(into, focus);
    };
    match(
        expr.node, [&](IntLiteral it) { gives(RuleId::ConstInt, Value::of_word(it.bits)); },
        [&](FloatLiteral it) { gives(RuleId::ConstFloat, Value::of_real(it.value)); },
        [&](Sizeof it) { gives(RuleId::Sizeof, Value::of_word(it.measured->size)); },
        [&](Var) { descends(RuleId::VarExprByValue, Kind::Load, &expr, Focus::Place); },
        [&](const Member&) { descends(RuleId::Field, Kind::Load, &expr, Focus::Place); },
        [&](Deref it) { descends(RuleId::Deref, Kind::Load, it.pointer); },
        [&](Unary it) { descends(RuleId::Unop1, Kind::Unary, it.operand); },
        [&](const Binary& it) { descends(RuleId::Binop1, Kind::Left, it.left); },
        [&](Cast it) { descends(RuleId::Cast1, Kind::Cast, it.operand); },
        [&](const Conditional& it) { descends(RuleId::Condition, Kind::Choice, it.condition); },
        [&](Address it) {
            fire(RuleId::Addr, expr.span);
            evaluate(it.place, Focus::Place);
        },
        [&](const Logical& it) {
            fire(it.operands.op == Op::And ? RuleId::AndBool : RuleId::OrBool, expr.span);
            evaluate(it.unfolded);
        });
}

Value Stepper::address_of(const Symbol& symbol) const {
    if (symbol.kind == Symbol::Kind::Local)
        return Value::of(
            {Pointer::stack_of(number_), thread_.calls.back().first_block + symbol.index});
    return Value::of({symbol.kind == Symbol::Kind::Global ? Pointer::globals : Pointer::functions,
                      symbol.index});
}

void Stepper::place(const Expr& expr) {
    if (const auto* var = expr.as<Var>()) {
        const bool is_local = var->symbol->kind == Symbol::Kind::Local;
        fire(is_local ? RuleId::VarLocal : RuleId::VarGlobal, expr.span);
        give(address_of(*var->symbol));
    } else if (const auto* deref = expr.as<Deref>()) {
        fire(RuleId::DerefLval, expr.span);
        evaluate(deref->pointer);
    } else {
        const Expr* const record = std::get<Member>(expr.node).record;
        const bool is_struct = record->type->is(Type::Kind::Struct);
        fire(is_struct ? RuleId::FStruct1 : RuleId::FUnion, expr.span);
        if (is_struct) push(Kind::Offset, expr);
        evaluate(record, Focus::Place);
    }
}

void Stepper::value_in_expression(Frame frame) {
    const Expr& expr = *frame.expr;
    const Value value = thread_.value;
    switch (frame.kind) {
    case Kind::Load:
        if (expr.type->is_scalar()) {
            emit({Event::Kind::Read, RuleId::LoadByValue, expr.span, expr.type, value});
        } else {
            fire(RuleId::LoadNotByValue, expr.span);
            require_defined(value, "dereferenced");
            if (!value.is(Value::Kind::Pointer))
                undefined("a pointer to no object is dereferenced");
        }
        break;
    case Kind::Offset: {
        fire(RuleId::FStruct2, expr.span);
        require_defined(value, "dereferenced");
        if (!value.is(Value::Kind::Pointer))
            undefined("a member is reached through a pointer to no object");
        Pointer member = value.pointer();
        member.offset =
            static_cast<std::int32_t>(value.word() + std::get<Member>(expr.node).field.offset);
        give(Value::of(member));
        break;
    }
    case Kind::Unary:
        fire(RuleId::Unop, expr.span);
        give(apply(std::get<Unary>(expr.node).sign, value));
        break;
    case Kind::Left:
        fire(RuleId::Binop2, expr.span);
        require_defined(value, "an operand");
        push_operand();
        replace_frame(Kind::Right);
        return evaluate(std::get<Binary>(expr.node).right);
    case Kind::Right:
        fire(RuleId::Binop, expr.span);
        binary(std::get<Binary>(expr.node));
        break;
    case Kind::Cast:
        fire(RuleId::Cast2, expr.span);
        give(cast(value, *std::get<Cast>(expr.node).operand->type, *expr.type));
        break;
    case Kind::Choice: {
        const auto& choice = std::get<Conditional>(expr.node);
        const bool holds = is_true(value);
        fire(holds ? RuleId::ConditionTrue : RuleId::ConditionFalse, expr.span);
        evaluate(holds ? choice.then : choice.otherwise);
        break;
    }
    default: record_value(expr);
    }
    pop();
}

/// Applies the operator, and then makes the checks on pointers that need the sizes of their blocks.
void Stepper::binary(const Binary& binary) {
    const Value right = thread_.value;
    const Value left = pop_operand();
    give(apply(binary, left, right));
    if (thread_.value.is(Value::Kind::Pointer)) {
        const Pointer base = (left.is(Value::Kind::Pointer) ? left : right).pointer();
        const std::int64_t offset = base.offset + displacement(binary, left, right);
        if (offset < 0 || offset > memory_.symbol(base).type->size)
            journal_.mark_untranslatable("a pointer leaves its object, which C does not allow");
    } else if (left.is(Value::Kind::Pointer) && right.is(Value::Kind::Pointer)) {
        if (right.points_into(left.pointer())) {
            if (!compares(binary.op) &&
                (left.word() - right.word()) != thread_.value.word() * binary.left->type->stride())
                journal_.mark_untranslatable("two pointers are no whole number of elements apart");
            return;
        }
        for (const Value side : {left, right}) {
            if (side.word() >= std::max(memory_.symbol(side.pointer()).type->size, 1U))
                undefined("a pointer outside its object is compared with one into another");
        }
    }
}

void Stepper::record_value(const Expr& expr) {
    const Value value = thread_.value;
    if (value.is(Value::Kind::Int)) {
        journal_.values->add(expr.span, expr.type == unsigned_type() && value.integer() < 0
                                            ? fmt::format("{}u", value.word())
                                            : std::to_string(value.integer()));
    } else if (value.is(Value::Kind::Float) && std::isfinite(value.real())) {
        journal_.values->add(expr.span, fmt::format("{:#}", value.real()));
    }
}

}  // namespace pmc::languages::clight
