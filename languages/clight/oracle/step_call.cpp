// The rules for calls, returns, atomics and thread creation. A call goes through `argument`,
// `enter`, `allocate` and `bind`, in that order. A return goes through `start_freeing`, and then
// `free_or_return` once for each variable and once more to leave the call.

#include <fmt/format.h>

#include "languages/clight/oracle/operators.hpp"
#include "languages/clight/oracle/stepper.hpp"

namespace pmc::languages::clight {

const Function& Stepper::function_at(Value address, const Type& type) const {
    require_defined(address, "called");
    const Pointer pointer = address.pointer();
    if (!address.is(Value::Kind::Pointer) || pointer.segment != Pointer::functions ||
        pointer.offset != 0)
        undefined("what is called is no function");
    const Function& function = unit_.functions[pointer.block];
    const Type* const wanted = type.is(Type::Kind::Pointer) ? type.target : &type;
    if (function.symbol.type != wanted)
        undefined(fmt::format("'{}' is called as a '{}'", function.symbol.name, spelled(*wanted)));
    return function;
}

void Stepper::argument(Frame frame) {
    constexpr std::size_t deepest = 20'000;
    const auto& call = std::get<Call>(frame.stmt->node);
    const bool is_first = frame.kind == Kind::Callee;
    if (frame.count < call.arguments.size()) {
        fire(is_first ? RuleId::CallArgs1 : RuleId::CallArgs2, frame.stmt->span);
        push_operand();
        replace_frame(Kind::Argument);
        return evaluate(call.arguments[thread_.frames.back().count++]);
    }
    fire(is_first ? RuleId::CallArgsNone : RuleId::CallFinish, frame.stmt->span);
    push_operand();
    // A call is a statement, so its function and arguments are the only operands.
    const Function& function = function_at(thread_.operands.front(), *call.callee->type);
    thread_.operands.erase(thread_.operands.begin());
    if (thread_.calls.size() == deepest)
        throw Stuck{Outcome::Limit, {fmt::format("calls are nested {} deep", deepest)}};
    const Activation caller = thread_.calls.back();
    thread_.calls.push_back(
        {&function, caller.first_block + static_cast<std::uint32_t>(caller.function->locals.size()),
         frame.stmt});
    replace_frame(Kind::Call);
    thread_.focus = Focus::Arguments;
}

void Stepper::atomic_argument(Frame frame) {
    const auto& atomic = std::get<Atomic>(frame.stmt->node);
    if (frame.count + 1 < atomic.arguments.size()) {
        fire(RuleId::AtomicArgs, frame.stmt->span);
        push_operand();
        return evaluate(atomic.arguments[++thread_.frames.back().count]);
    }
    Event event{Event::Kind::Increment,
                atomic.result != nullptr ? RuleId::AtomicFinishSome : RuleId::AtomicFinishNone,
                frame.stmt->span, atomic.address()->type->target, thread_.value};
    if (atomic.kind == Atomic::Kind::CompareAndSwap) {
        event.kind = Event::Kind::Swap;
        event.value = thread_.value;
        event.expected = pop_operand();
        event.address = pop_operand();
    }
    emit(event);
    pop();
    if (atomic.result == nullptr) return execute(&skip);
    evaluate(atomic.result, Focus::Outcome);
}

void Stepper::spawn(const Stmt& stmt) {
    const Value function = pop_operand();
    static_cast<void>(function_at(function, *std::get<Spawn>(stmt.node).function->type));
    emit({Event::Kind::Start, RuleId::ThreadEvt, stmt.span, nullptr, function, thread_.value});
    pop();
    execute(&skip);
}

void Stepper::enter() {
    const Activation call = thread_.calls.back();
    if (call.function->symbol.index == Unit::print_int) {
        emit({.kind = Event::Kind::Print,
              .rule = RuleId::ExternalCall,
              .span = call.call != nullptr ? call.call->span : Span{},
              .value = pop_operand()});
        thread_.calls.pop_back();
        pop();
        thread_.focus = Focus::External;
        return;
    }
    fire(RuleId::FunctionInternal, call.function->symbol.span);
    thread_.focus = Focus::Allocate;
    thread_.count = 0;
}

void Stepper::allocate() {
    const Function& function = *thread_.calls.back().function;
    if (thread_.count < function.locals.size())
        return emit({Event::Kind::Allocate, RuleId::AllocLocal, function.locals[thread_.count].span,
                     nullptr, address_of(function.locals[thread_.count++])});
    fire(RuleId::BindArgsStart, function.symbol.span);
    thread_.focus = Focus::Bind;
    thread_.count = 0;
}

void Stepper::bind() {
    const Function& function = *thread_.calls.back().function;
    if (thread_.count < thread_.operands.size()) {
        const Symbol& parameter = function.locals[thread_.count];
        return emit({Event::Kind::Write, RuleId::BindArgs, parameter.span, parameter.type,
                     address_of(parameter), thread_.operands[thread_.count++]});
    }
    fire(RuleId::TransferFun, function.symbol.span);
    thread_.operands.clear();
    thread_.count = 0;
    execute(function.body);
}

void Stepper::store_outcome(const Expr& variable, RuleId to_local, RuleId to_global) {
    const Symbol& symbol = *std::get<Var>(variable.node).symbol;
    emit({Event::Kind::Write, symbol.kind == Symbol::Kind::Local ? to_local : to_global,
          variable.span, symbol.type, address_of(symbol), thread_.value});
}

void Stepper::outcome() {
    if (thread_.expr == nullptr) {
        fire(RuleId::ExternalStoreNone, {});
    } else {
        store_outcome(*thread_.expr, RuleId::ExternalStoreSomeLocal,
                      RuleId::ExternalStoreSomeGlobal);
    }
    execute(&skip);
}

/// Starts to free the call's variables. Meanwhile, the call's result stays in Thread::value.
void Stepper::start_freeing(const Stmt& stmt) {
    const auto count = static_cast<std::uint32_t>(thread_.calls.back().function->locals.size());
    thread_.frames.push_back({Kind::Free, count, nullptr, &stmt});
    execute(&skip);
}

void Stepper::free_or_return(Frame frame) {
    const Activation call = thread_.calls.back();
    if (frame.count > 0)
        return emit({Event::Kind::Free, RuleId::ReturnFree, frame.stmt->span, nullptr,
                     address_of(call.function->locals[--thread_.frames.back().count])});
    const Expr* const result =
        call.call != nullptr ? std::get<Call>(call.call->node).result : nullptr;
    if (result == nullptr) fire(RuleId::ReturnNoneFinish, frame.stmt->span);
    unwind_to_call();
    pop();
    thread_.calls.pop_back();
    if (result != nullptr)
        store_outcome(*result, RuleId::ReturnSomeFinishLocal, RuleId::ReturnSomeFinishGlobal);
}

void Stepper::unwind_to_call() {
    while (thread_.frames.back().kind != Kind::Call) pop();
}

}  // namespace pmc::languages::clight
