// The state of one thread, and the events with which its steps are labelled. The specification
// writes a state as `focus · continuation`, which are Thread::focus and Thread::frames here.
#pragma once

#include <optional>
#include <vector>

#include "languages/clight/oracle/memory.hpp"
#include "languages/clight/oracle/rules.hpp"

namespace pmc::languages::clight {

/// A step that a thread cannot take alone. The step's rule fires when the machine performs the
/// event.
struct Event {
    /// BackEdge is not in the specification. It marks each turn of a loop and each `goto`, where
    /// the machine may pause the thread to look for a repeated state.
    enum class Kind : std::uint8_t {
        Read,
        Write,
        Increment,
        Swap,
        Fence,
        Allocate,
        Free,
        Start,
        Print,
        Exit,
        BackEdge
    };
    Kind kind = Kind::BackEdge;
    RuleId rule = RuleId::Stop;
    Span span;
    const Type* type = nullptr;
    Value address;
    Value value;
    Value expected;

    [[nodiscard]] bool is_atomic() const { return kind == Kind::Increment || kind == Kind::Swap; }
    [[nodiscard]] bool reads() const { return kind == Kind::Read || is_atomic(); }
};

/// One frame of a continuation. The values that it holds are kept in Thread::operands.
struct Frame {
    enum class Kind : std::uint8_t {
        // These wait for a value, in an expression.
        Load,
        Offset,
        Unary,
        Left,
        Right,
        Cast,
        Choice,
        /// This frame is not in the specification. It records the expression's value for the
        /// shrinker.
        RecordValue,
        // These wait for a value, in a statement.
        AssignedPlace,
        AssignedValue,
        Callee,
        Argument,
        AtomicArgument,
        If,
        WhileTest,
        DoTest,
        ForTest,
        Result,
        Selector,
        SpawnedFunction,
        SpawnedArgument,
        // These wait for a statement to end.
        Sequence,
        While,
        DoWhile,
        ForStep,
        ForCondition,
        Switch,
        Call,
        Free
    };
    Kind kind = Kind::Call;
    /// The number of arguments that are done, or of variables that are left to free.
    std::uint32_t count = 0;
    const Expr* expr = nullptr;
    const Stmt* stmt = nullptr;
};

struct Activation {
    const Function* function = nullptr;
    /// The block of the call's first variable.
    std::uint32_t first_block = 0;
    /// The call statement, or null for the call with which a thread starts.
    const Stmt* call = nullptr;
};

struct Thread {
    /// The kind of term that stands before the continuation.
    enum class Focus : std::uint8_t {
        Statement,
        Expression,
        Place,
        Value,
        Arguments,
        Allocate,
        Bind,
        External,
        Outcome,
        Ended
    };
    Focus focus = Focus::Arguments;
    /// The number of variables that are allocated or bound so far.
    std::uint32_t count = 0;
    const Stmt* stmt = nullptr;
    /// The expression or place in focus. For Focus::Outcome, it is the variable that takes the
    /// result, or null.
    const Expr* expr = nullptr;
    Value value;

    std::vector<Frame> frames;
    std::vector<Value> operands;
    std::vector<Activation> calls;
    /// The event that the thread waits for the machine to perform.
    std::optional<Event> pending;
    /// The store buffer, with the oldest write first.
    std::vector<Store> buffer;

    [[nodiscard]] bool has_ended() const { return focus == Focus::Ended; }
};

/// Makes a thread that is about to call the function.
Thread thread_calling(const Function& function, std::vector<Value> arguments);

/// Turns the thread's pointers to a freed block into Dangling values.
void invalidate_pointers(Thread& thread, Pointer freed);

void add_to(Fingerprint& hash, const Thread& thread);

}  // namespace pmc::languages::clight
