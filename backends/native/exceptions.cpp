// `throw` and `try`. A `try` links a record in its frame into the thread's chain of handlers.
// A throw unlinks the innermost record, restores the registers from it and jumps to its landing.
// Handlers run with the record unlinked, so any flag that leaves one skips `finally`.
#include "backends/native/generator.hpp"

namespace pmc::backends::native {

using namespace syntax;

void Generator::raise(std::string_view exception) {
    emit(Op::LoadAddress, Rdx, exception_name(exception));
    jump(Label::Throw);
}

void Generator::try_statement(const Try& source) {
    const std::int64_t outer_words = frame_words_;
    const Attempt attempt{.source = source,
                          .record = new_frame_words(Saved + std::ssize(callee_saved)),
                          .pending = {new_frame_words(1), new_frame_words(1), new_frame_words(1)},
                          .landing = new_label(),
                          .completed = new_label(),
                          .finally = new_label()};
    const Label returning = new_label();

    install(attempt);
    statement_with({exits_.on_break, exits_.on_continue, returning}, *source.body);
    uninstall(attempt);
    jump(attempt.completed);

    bind(returning);
    uninstall(attempt);
    run_finally(attempt);
    jump(exits_.on_return);

    bind(attempt.landing);
    handlers(attempt);
    propagate(attempt);

    finally_routine(attempt);
    bind(attempt.completed);
    run_finally(attempt);
    frame_words_ = outer_words;
}

void Generator::install(const Attempt& attempt) {
    emit(Op::LoadAddress, Rdi, attempt.record);
    emit(Op::LoadAddress, Rsi, attempt.landing);
    emit(Op::Call, Label::Install);
}

void Generator::uninstall(const Attempt& attempt) {
    static_assert(Previous == 0);
    move(Rcx, attempt.record);
    move(handler_chain, Rcx);
}

// A handler that names the exception wins over the wildcard, wherever each stands.
void Generator::handlers(const Attempt& attempt) {
    for (const Handler& source : attempt.source.handlers) {
        if (source.exception != wildcard) handler(attempt, source);
    }
    for (const Handler& source : attempt.source.handlers) {
        if (source.exception == wildcard) handler(attempt, source);
    }
}

void Generator::handler(const Attempt& attempt, const Handler& source) {
    const Label next = new_label();
    if (source.exception != wildcard) {
        emit(Op::LoadAddress, Rcx, exception_name(source.exception));
        emit(Op::Compare, Rdx, Rcx);
        jump_if(Condition::NotEqual, next);
    }
    if (source.variable && source.binds()) store(variable(*source.variable));
    handler_body(attempt, *source.body);
    jump(attempt.completed);
    bind(next);
}

void Generator::handler_body(const Attempt& /*attempt*/, const Stmt& body) { statement(body); }

void Generator::propagate(const Attempt& attempt) {
    run_finally(attempt);
    jump(Label::Throw);
}

// Not a `call`, since `finally` may leave by a flag of its own and never come back.
void Generator::run_finally(const Attempt& attempt) {
    if (!attempt.source.finally) return;
    const Label next = new_label();
    emit(Op::LoadAddress, Rcx, next);
    jump(attempt.finally);
    bind(next);
}

void Generator::finally_routine(const Attempt& attempt) {
    if (!attempt.source.finally) return;
    const auto& [value, exception, next] = attempt.pending;
    bind(attempt.finally);
    move(value, Rax);
    move(exception, Rdx);
    move(next, Rcx);
    statement(**attempt.source.finally);
    move(Rax, value);
    move(Rdx, exception);
    jump(next);
}

}  // namespace pmc::backends::native
