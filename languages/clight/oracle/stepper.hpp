// The small-step semantics of one thread: the specification's labelled transitions, which rules.cpp
// lists.
//
// `run` dispatches on the thread's focus. A silent step calls `fire` with its rule, and changes the
// thread. A labelled step, such as a read or a write, calls `emit`, and the machine then performs
// the event. The Stepper itself never reads or writes the contents of memory.
#pragma once

#include "languages/clight/oracle/journal.hpp"
#include "languages/clight/oracle/thread.hpp"

namespace pmc::languages::clight {

class Stepper {
  public:
    /// `memory` is used only for the sizes and names of blocks. `number` is the thread's index.
    Stepper(const Unit& unit, const Memory& memory, Thread& thread, std::size_t number,
            Journal& journal)
        : unit_(unit), memory_(memory), thread_(thread), number_(number), journal_(journal) {}

    /// Takes steps until the thread has a pending event. Throws Stuck if no rule applies.
    void run();

  private:
    using Focus = Thread::Focus;
    using Kind = Frame::Kind;

    // step_expression.cpp
    void expression(const Expr& expr);
    void place(const Expr& expr);
    void value_in_expression(Frame frame);
    void binary(const Binary& binary);
    void record_value(const Expr& expr);
    [[nodiscard]] Value address_of(const Symbol& symbol) const;

    // step_statement.cpp
    void statement(const Stmt& stmt);
    void value_in_statement(Frame frame);
    void test(Frame frame);
    void select(const Stmt& stmt);
    void after_skip();
    void after_break(Span span);
    void after_continue(Span span);
    void jump(std::string_view label, Span span);
    bool find_label(std::string_view label, const Stmt* stmt);

    // step_call.cpp
    void argument(Frame frame);
    void atomic_argument(Frame frame);
    void spawn(const Stmt& stmt);
    void enter();
    void allocate();
    void bind();
    void outcome();
    void start_freeing(const Stmt& stmt);
    void free_or_return(Frame frame);
    void store_outcome(const Expr& variable, RuleId to_local, RuleId to_global);
    [[nodiscard]] const Function& function_at(Value address, const Type& type) const;
    void unwind_to_call();

    /// Records that a rule applies. Call this before the state changes, so that a trace shows the
    /// state that the rule applies to.
    void fire(RuleId rule, Span span) {
        journal_.fire(rule, span);
        if (journal_.local_depth) trace();
    }
    void trace();
    void emit(const Event& event) { thread_.pending = event; }

    void evaluate(const Expr* expr, Focus focus = Focus::Expression) {
        thread_.focus = focus;
        thread_.expr = expr;
    }
    void execute(const Stmt* stmt) {
        thread_.focus = Focus::Statement;
        thread_.stmt = stmt;
    }
    void give(Value value) {
        thread_.focus = Focus::Value;
        thread_.value = value;
    }
    void push(Kind kind, const Expr& expr) { thread_.frames.push_back({kind, 0, &expr}); }
    void push(Kind kind, const Stmt& stmt) { thread_.frames.push_back({kind, 0, nullptr, &stmt}); }
    void pop() { thread_.frames.pop_back(); }
    void replace_frame(Kind kind) { thread_.frames.back().kind = kind; }
    void push_operand() { thread_.operands.push_back(thread_.value); }
    Value pop_operand() {
        const Value value = thread_.operands.back();
        thread_.operands.pop_back();
        return value;
    }

    const Unit& unit_;
    const Memory& memory_;
    Thread& thread_;
    std::size_t number_;
    Journal& journal_;
};

}  // namespace pmc::languages::clight
