// Faults in throw, catch and finally.
#include <utility>

#include "backends/native/faults/faults.hpp"

namespace pmc::backends::native {

using namespace syntax;

namespace {

struct ThrownValue32 : Generator {
    void raise(std::string_view exception) override {
        emit(Op::SignExtend, Rax, Rax);
        Generator::raise(exception);
    }
};

struct HandlerLeftInstalled : Generator {
    Operand chain_on_entry;

    void receive_parameters(const Function& source) override {
        Generator::receive_parameters(source);
        chain_on_entry = new_frame_words(1);
        move(Rax, handler_chain);
        move(chain_on_entry, Rax);
    }
    void uninstall(const TryContext& /*context*/) override {}
    void epilogue(const Function& source) override {
        move(Rcx, chain_on_entry);
        move(handler_chain, Rcx);
        Generator::epilogue(source);
    }
};

struct WildcardInOrder : Generator {
    void handlers(const TryContext& context) override {
        for (const Handler& source : context.source.handlers) handler(context, source);
    }
};

struct FinallyAfterHandlerThrows : Generator {
    void handler_body(const TryContext& context, const Stmt& body) override {
        if (!context.source.finally) return Generator::handler_body(context, body);
        TryContext guard = context;
        guard.landing = new_label();
        const Exits outer = exits_;
        const Exits inner{new_label(), new_label(), new_label()};
        const auto leave_to = [&](Label target) {
            uninstall(guard);
            jump(target);
        };
        install(guard);
        statement_with(inner, body);
        leave_to(context.completed);
        for (const auto flag : {&Exits::on_break, &Exits::on_continue, &Exits::on_return}) {
            bind(inner.*flag);
            leave_to(outer.*flag);
        }
        bind(guard.landing);
        propagate(context);
    }
};

struct FinallySwallows : Generator {
    void propagate(const TryContext& context) override {
        if (!context.source.finally) return Generator::propagate(context);
        jump(context.completed);
    }
};

struct FinallyClobbersValue : Generator {
    std::optional<Operand> last_thrown;

    Operand thrown_value() {
        if (!last_thrown) last_thrown = new_global();
        return *last_thrown;
    }
    void raise(std::string_view exception) override {
        move(thrown_value(), Rax);
        Generator::raise(exception);
    }
    void propagate(const TryContext& context) override {
        run_finally(context);
        move(Rax, thrown_value());
        jump(Label::Throw);
    }
};

struct FinallySkippedAfterCatch : Generator {
    Label after_try{};

    void statement(const Stmt& source) override {
        if (!source.is<Try>()) return Generator::statement(source);
        const Label outer = std::exchange(after_try, new_label());
        Generator::statement(source);
        bind(std::exchange(after_try, outer));
    }
    void handler_body(const TryContext& context, const Stmt& body) override {
        Generator::handler_body(context, body);
        jump(after_try);
    }
};

struct HandlerPoppedTwice : Generator {
    void handler_body(const TryContext& context, const Stmt& body) override {
        Generator::handler_body(context, body);
        move(Rcx, handler_chain);
        emit(Op::Test, Rcx, Rcx);
        jump_if(Condition::Equal, context.completed);
        move(Rcx, at(Rcx, Previous * word));
        move(handler_chain, Rcx);
    }
};

}  // namespace

std::vector<Fault> exception_faults() {
    return {
        {"thrown-value-32", "Keeps only the low 32 bits of a thrown value, sign-extended.",
         "an exception's value were cut to 32 bits", inject<ThrownValue32>},
        {"handler-left-installed",
         "Leaves the handlers of a try that ends normally in place until the function returns.",
         "a finished try still caught exceptions", inject<HandlerLeftInstalled>},
        {"wildcard-in-order", "Tries handlers in source order, so catch (_) hides those after it.",
         "catch (_) won over a later handler that names the exception", inject<WildcardInOrder>},
        {"finally-after-handler-throws", "Runs finally when a handler throws, as Java does.",
         "finally ran after a handler threw", inject<FinallyAfterHandlerThrows>},
        {"finally-swallows", "Does not throw an unhandled exception again after finally.",
         "finally swallowed an exception that no handler took", inject<FinallySwallows>},
        {"finally-clobbers-value",
         "Keeps the thrown value in one static word, which a throw caught inside finally replaces.",
         "an exception caught inside finally replaced the pending one's value",
         inject<FinallyClobbersValue>},
        {"finally-skipped-after-catch", "Jumps past finally at the end of a handler.",
         "finally did not run after a handler that ends normally",
         inject<FinallySkippedAfterCatch>},
        {"handler-popped-twice",
         "Unlinks a try again at the end of its handler, which removes the enclosing one.",
         "catching an exception also removed the enclosing try", inject<HandlerPoppedTwice>},
    };
}

}  // namespace pmc::backends::native
