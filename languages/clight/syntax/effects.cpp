#include "languages/clight/syntax/effects.hpp"

#include "support/match.hpp"

namespace pmc::languages::clight {
namespace {

/// The `result` field of a call or an atomic, or null for any other operand.
const Expr** result_of(Operand& operand) {
    if (auto* call = std::get_if<Call>(&operand.form)) return &call->result;
    auto* const atomic = std::get_if<Atomic>(&operand.form);
    return atomic != nullptr ? &atomic->result : nullptr;
}

}  // namespace

const Type* type_of(const Operand& operand) {
    return match(
        operand.form, [](Operand::Nothing) { return void_type(); },
        [](const Expr* pure) { return pure->type; },
        [](const Assign& assign) { return assign.place->type; },
        [](const Operand::Step& step) { return step.place->type; },
        [](const Call& call) {
            const Type* const callee = call.callee->type;
            return (callee->is(Type::Kind::Pointer) ? callee->target : callee)->target;
        },
        [](const Atomic& atomic) { return atomic.address()->type->target; });
}

const Stmt* Effects::make(decltype(Stmt::node) node, Span span) {
    return &unit_.statements.emplace_back(Stmt{{std::move(node), span}});
}

const Stmt* Effects::sequence(const Statements& statements) {
    Statements flat;
    for (std::size_t index = 0; index < statements.size(); ++index) {
        const Stmt* next = statements[index];
        for (; index + 1 < statements.size() && next->is<Sequence>();
             next = next->as<Sequence>()->rest)
            flat.push_back(next->as<Sequence>()->first);
        flat.push_back(next);
    }
    if (flat.empty()) return &skip;
    const Stmt* rest = flat.back();
    for (std::size_t index = flat.size() - 1; index-- > 0;)
        rest = make(Sequence{flat[index], rest}, flat[index]->span);
    return rest;
}

void Effects::emit(const Statements& statements) {
    emitted_.insert(emitted_.end(), statements.begin(), statements.end());
}

const Expr* Effects::temporary(const Type* type, Span span) {
    if (function_ == nullptr) reader_.fail(span, "this is no constant");
    const auto index = static_cast<std::uint32_t>(function_->locals.size());
    return typing_.variable(
        function_->locals.emplace_back(Symbol{.type = type, .index = index, .span = span}), span);
}

const Expr* Effects::stepped(const Expr* old, Op op, Span span) {
    return typing_.as_if_assigned(typing_.binary(op, old, typing_.number(1, span), span),
                                  old->type);
}

const Expr* Effects::value(Operand operand) {
    if (const auto* pure = std::get_if<const Expr*>(&operand.form)) return *pure;
    const Span span = operand.span;
    if (type_of(operand) == void_type()) reader_.fail(span, "this has no value");
    const Expr* const kept = temporary(type_of(operand), span);
    if (const auto* store = std::get_if<Assign>(&operand.form)) {
        emit(Assign{kept, store->value}, span);
        emit(Assign{store->place, kept}, span);
    } else if (const auto* step = std::get_if<Operand::Step>(&operand.form)) {
        emit(Assign{kept, step->place}, span);
        emit(Assign{step->place, stepped(kept, step->op, span)}, span);
    } else {
        assign(kept, std::move(operand), span);
    }
    return kept;
}

void Effects::discard(Operand operand) {
    const Span span = operand.span;
    match(
        operand.form, [](Operand::Nothing) {},
        [&](const Expr* pure) {
            // Evaluate the unused expression anyway, since it may read memory or get stuck.
            if (pure->type->is_scalar()) emit(Assign{temporary(pure->type, span), pure}, span);
        },
        [&](Operand::Step step) {
            emit(Assign{step.place, stepped(step.place, step.op, span)}, span);
        },
        [&](Assign store) { emit(store, span); }, [&](Call& call) { emit(std::move(call), span); },
        [&](Atomic& atomic) { emit(std::move(atomic), span); });
}

void Effects::assign(const Expr* place, Operand source, Span span) {
    const Expr** const result = result_of(source);
    if (result == nullptr || !place->is<Var>() || type_of(source) != place->type) {
        emit(Assign{place, typing_.as_if_assigned(value(std::move(source)), place->type)}, span);
        return;
    }
    *result = place;
    source.span = span;
    discard(std::move(source));
}

const Expr* Effects::purify(Arm& arm) {
    const Expr* settled = nullptr;
    arm.before = collect([&] {
        emit(arm.before);
        settled = value(std::move(arm.operand));
    });
    return settled;
}

const Stmt* Effects::assigning(Arm& arm, const Expr* place, const Expr* source) {
    arm.before.push_back(make(Assign{place, source}, source->span));
    return sequence(arm.before);
}

Operand Effects::logical(Op op, const Expr* left, Arm right, Span span) {
    const Expr* const pure = typing_.logical(op, left, purify(right), span);
    if (right.before.empty()) return {pure, span};
    const Conditional& unfolded = *pure->as<Logical>()->unfolded->as<Conditional>();
    const Expr* const kept = temporary(int_type(), span);
    Arm idle;
    emit(If{unfolded.condition, assigning(op == Op::And ? right : idle, kept, unfolded.then),
            assigning(op == Op::And ? idle : right, kept, unfolded.otherwise)},
         span);
    return {kept, span};
}

Operand Effects::conditional(const Expr* condition, Arm then, Arm otherwise, Span span) {
    if (type_of(then.operand) == void_type() && type_of(otherwise.operand) == void_type()) {
        const auto run = [&](Arm& arm) {
            return sequence(collect([&] {
                emit(arm.before);
                discard(std::move(arm.operand));
            }));
        };
        emit(If{typing_.scalar(condition), run(then), run(otherwise)}, span);
        return {Operand::Nothing{}, span};
    }
    const Expr* const first = purify(then);
    const Expr* const pure = typing_.conditional(condition, first, purify(otherwise), span);
    if (then.before.empty() && otherwise.before.empty()) return {pure, span};
    const Conditional& typed = *pure->as<Conditional>();
    const Expr* const kept = temporary(pure->type, span);
    emit(If{typed.condition, assigning(then, kept, typed.then),
            assigning(otherwise, kept, typed.otherwise)},
         span);
    return {kept, span};
}

}  // namespace pmc::languages::clight
