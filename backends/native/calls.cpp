// Compiles calls, by the System V convention. A call first reserves padding, so that the stack will
// be aligned to 16 bytes. It then pushes all the arguments, and pops the first six into registers.
#include <algorithm>

#include "backends/common.hpp"
#include "backends/native/generator.hpp"

namespace pmc::backends::native {

using namespace syntax;

void Generator::call(const Call& source) {
    const Binding& callee = source.callee.binding;
    const bool is_direct =
        callee.kind == Binding::Kind::Function || callee.kind == Binding::Kind::Library;
    const std::int64_t on_stack =
        std::max<std::int64_t>(0, std::ssize(source.arguments) - std::ssize(argument_registers));
    const std::int64_t spare = is_direct ? 0 : 1;
    const std::int64_t reserved = spare + padding(spare + on_stack);

    grow_stack(reserved);
    arguments(source.arguments);
    if (callee.kind == Binding::Kind::Function) {
        emit(Op::Call, function_label(callee.index));
    } else if (callee.kind == Binding::Kind::Library) {
        call_library(source.callee.text);
    } else {
        call_variable(source.callee, at(Rsp, on_stack * word));
    }
    grow_stack(-(reserved + on_stack));
}

std::int64_t Generator::padding(std::int64_t words_to_push) {
    return (pushed_ + words_to_push) % 2;
}

// The last argument runs first, so pushing each in turn leaves them in the convention's order.
void Generator::arguments(std::span<const Expr> sources) {
    for (std::size_t index = sources.size(); index-- > 0;) {
        expression(sources[index]);
        push(Rax);
    }
    pop_arguments(sources.size());
}

void Generator::pop_arguments(std::size_t count) {
    for (std::size_t index = 0; index < std::min(count, argument_registers.size()); ++index) {
        pop(argument_registers[index]);
    }
}

void Generator::call_library(std::string_view name) {
    // A variadic function reads the number of floating-point arguments from %al.
    move(Rax, immediate(0));
    emit(Op::Call, import(name));
    widen(library_result(name).value_or(ResultType::Int));
}

// The variable may hold a library function, whose result needs widening. So the callee's address is
// kept in `spare` until after the call.
void Generator::call_variable(const Name& callee, const Operand& spare) {
    read(callee);
    move(spare, Rax);
    move(Rax, immediate(0));
    emit(Op::Call, spare);
    move(Rcx, spare);
    emit(Op::Call, Label::Widen);
}

void Generator::widen(ResultType result) {
    switch (result) {
    case ResultType::Int: return emit(Op::SignExtend, Rax, Rax);
    case ResultType::Unsigned: return emit(Op::Move, Rax, Rax, Width::Bits32);
    case ResultType::Void: return move(Rax, immediate(0));
    case ResultType::Word: return;
    }
}

// A variable-argument list is a pointer into the array that a variadic function's prologue makes.
void Generator::builtin(const Call& source, Span span) {
    const Expr& argument = source.arguments.at(0);
    switch (static_cast<Builtin>(source.callee.binding.index)) {
    case Builtin::Assert: {
        const Label holds = new_label();
        branch(argument, Condition::NotEqual, holds);
        emit(Op::LoadAddress, Rax, add_text(assertion_site(*program_, span)));
        raise(assertion_failure);
        bind(holds);
        return move(Rax, immediate(0));
    }
    case Builtin::VaStart: {
        const Operand list = place(argument);
        emit(Op::LoadAddress, Rax, at(Rbp, (2 + std::ssize(function_->parameters)) * word));
        move(list, Rax);
        return move(Rax, immediate(0));
    }
    case Builtin::VaArg: {
        const Operand list = place(argument);
        move(Rax, list);
        emit(Op::Add, list, immediate(word));
        return move(Rax, at(Rax));
    }
    }
}

}  // namespace pmc::backends::native
