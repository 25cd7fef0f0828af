// Emits the runtime routines that every compiled program contains: the entry point, the report of
// an uncaught exception, installing a handler, throwing, and widening a library function's result.
#include "backends/common.hpp"
#include "backends/native/generator.hpp"

namespace pmc::backends::native {

void Generator::runtime(Output output) {
    const Label main = function_label(main_index(*program_));
    if (output == Output::Executable) {
        executable_entry(main);
    } else {
        image_entry(main);
    }
    exception_routines();
    widening_routine();
}

void Generator::executable_entry(Label main) {
    bind(Label::Entry);
    emit(Op::SignExtend, Rdi, Rdi);
    jump(main);

    // The routine for an uncaught exception never returns, so it may use the callee-saved
    // registers.
    const Operand text_end(Operand::Kind::Text, std::ssize(code_.text));
    const Label report = new_label();
    bind(Label::Uncaught);
    emit(Op::And, Rsp, immediate(-2 * word));
    move(Rbx, Rax);
    move(R12, Rdx);
    move(Rax, import("stdout"));
    move(Rdi, at(Rax));
    emit(Op::Call, import("fflush"));

    emit(Op::LoadAddress, Rsi, add_text("Unhandled exception %s(%d)\n"));
    emit(Op::LoadAddress, Rax, {Operand::Kind::Text, 0});
    emit(Op::Compare, Rbx, Rax);
    jump_if(Condition::Below, report);
    emit(Op::LoadAddress, Rax, text_end);
    emit(Op::Compare, Rax, Rbx);
    jump_if(Condition::BelowEqual, report);
    emit(Op::LoadAddress, Rsi, add_text("Unhandled exception %s(\"%s\")\n"));

    bind(report);
    move(Rax, import("stderr"));
    move(Rdi, at(Rax));
    move(Rdx, R12);
    move(Rcx, Rbx);
    move(Rax, immediate(0));
    emit(Op::Call, import("fprintf"));
    move(Rdi, immediate(uncaught_status));
    emit(Op::Call, import("exit"));
}

// The entry routine returns a value in %rax, and an exception's name or 0 in %rdx. C++ sees these
// as a struct of two words.
void Generator::image_entry(Label main) {
    const Operand entry_stack = new_global();
    bind(Label::Entry);
    emit(Op::Push, Rbp);
    for (const Register saved : callee_saved) emit(Op::Push, saved);
    move(entry_stack, Rsp);
    emit(Op::Subtract, Rsp, immediate(word));
    emit(Op::Call, main);
    move(Rdx, immediate(0));

    bind(Label::Uncaught);
    move(Rsp, entry_stack);
    for (std::size_t index = callee_saved.size(); index-- > 0;) emit(Op::Pop, callee_saved[index]);
    emit(Op::Pop, Rbp);
    emit(Op::Return);
}

// A handler record includes the callee-saved registers. Compiled code leaves them alone, but a
// throw may cross a library function, such as qsort, that has changed them.
void Generator::exception_routines() {
    const auto field = [](std::int64_t index) { return at(Rdi, index * word); };

    // The handler record's address is in %rdi, and the landing pad's is in %rsi.
    bind(Label::Install);
    move(Rax, handler_chain);
    move(field(Previous), Rax);
    move(field(Landing), Rsi);
    move(field(FramePointer), Rbp);
    emit(Op::LoadAddress, Rax, at(Rsp, word));
    move(field(StackPointer), Rax);
    for (std::int64_t index = Saved; const Register saved : callee_saved) {
        move(field(index++), saved);
    }
    move(handler_chain, Rdi);
    emit(Op::Return);

    bind(Label::Throw);
    move(Rdi, handler_chain);
    emit(Op::Test, Rdi, Rdi);
    jump_if(Condition::Equal, Label::Uncaught);
    move(Rcx, field(Previous));
    move(handler_chain, Rcx);
    for (std::int64_t index = Saved; const Register saved : callee_saved) {
        move(saved, field(index++));
    }
    move(Rbp, field(FramePointer));
    move(Rsp, field(StackPointer));
    jump(field(Landing));
}

// Widens %rax, the result of the function at %rcx, if that is a library function.
void Generator::widening_routine() {
    bind(Label::Widen);
    for (const std::string_view name : escaped_) {
        const Label next = new_label();
        emit(Op::Compare, Rcx, import(name));
        jump_if(Condition::NotEqual, next);
        widen(syntax::library_result(name).value_or(syntax::ResultType::Int));
        emit(Op::Return);
        bind(next);
    }
    emit(Op::Return);
}

}  // namespace pmc::backends::native
