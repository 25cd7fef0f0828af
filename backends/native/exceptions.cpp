// Compiles `throw` and `try`. A `try` links a handler record in its frame into the thread's chain
// of handlers. A throw unlinks the innermost record, restores the registers from it and jumps to
// its landing pad. Handlers run with the record unlinked, so a jump or throw out of a handler skips
// `finally`.
#include "backends/native/generator.hpp"

namespace pmc::backends::native {

using namespace syntax;

void Generator::raise(std::string_view exception) {
    emit(Op::LoadAddress, Rdx, exception_name(exception));
    jump(Label::Throw);
}

void Generator::try_statement(const Try& source) {
    const std::int64_t outer_words = frame_words_;
    const TryContext context{
        .source = source,
        .record = new_frame_words(Saved + std::ssize(callee_saved)),
        .pending = {new_frame_words(1), new_frame_words(1), new_frame_words(1)},
        .landing = new_label(),
        .completed = new_label(),
        .finally = new_label()};
    const Label returning = new_label();

    install(context);
    statement_with({exits_.on_break, exits_.on_continue, returning}, source.body);
    uninstall(context);
    jump(context.completed);

    bind(returning);
    uninstall(context);
    run_finally(context);
    jump(exits_.on_return);

    bind(context.landing);
    handlers(context);
    propagate(context);

    finally_routine(context);
    bind(context.completed);
    run_finally(context);
    frame_words_ = outer_words;
}

void Generator::install(const TryContext& context) {
    emit(Op::LoadAddress, Rdi, context.record);
    emit(Op::LoadAddress, Rsi, context.landing);
    emit(Op::Call, Label::Install);
}

void Generator::uninstall(const TryContext& context) {
    static_assert(Previous == 0);
    move(Rcx, context.record);
    move(handler_chain, Rcx);
}

// A handler that names the exception wins over the wildcard, wherever each stands.
void Generator::handlers(const TryContext& context) {
    for (const Handler& source : context.source.handlers) {
        if (source.exception != wildcard) handler(context, source);
    }
    for (const Handler& source : context.source.handlers) {
        if (source.exception == wildcard) handler(context, source);
    }
}

void Generator::handler(const TryContext& context, const Handler& source) {
    const Label next = new_label();
    if (source.exception != wildcard) {
        emit(Op::LoadAddress, Rcx, exception_name(source.exception));
        emit(Op::Compare, Rdx, Rcx);
        jump_if(Condition::NotEqual, next);
    }
    if (source.variable && source.binds()) store(variable(*source.variable));
    handler_body(context, source.body);
    jump(context.completed);
    bind(next);
}

void Generator::handler_body(const TryContext& /*context*/, const Stmt& body) { statement(body); }

void Generator::propagate(const TryContext& context) {
    run_finally(context);
    jump(Label::Throw);
}

// The return address goes in %rcx. A `call` would not do, since `finally` may jump or throw and
// never come back.
void Generator::run_finally(const TryContext& context) {
    if (!context.source.finally) return;
    const Label next = new_label();
    emit(Op::LoadAddress, Rcx, next);
    jump(context.finally);
    bind(next);
}

void Generator::finally_routine(const TryContext& context) {
    if (!context.source.finally) return;
    const auto& [value, exception, next] = context.pending;
    bind(context.finally);
    move(value, Rax);
    move(exception, Rdx);
    move(next, Rcx);
    statement(*context.source.finally);
    move(Rax, value);
    move(Rdx, exception);
    jump(next);
}

}  // namespace pmc::backends::native
