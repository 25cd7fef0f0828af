// The state of one thread, and the events with which its steps are labelled.
#pragma once

#include <optional>
#include <vector>

#include "languages/clight/oracle/memory.hpp"
#include "languages/clight/oracle/rules.hpp"

namespace pmc::languages::clight {

/// A step that needs the machine. Its rule fires when the machine performs it.
struct Event {
    /// The text has no Turn: it marks a jump back, where the machine may look for a cycle.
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
        Turn
    };
    Kind kind = Kind::Turn;
    RuleId rule = RuleId::Stop;
    Span span;
    const Type* type = nullptr;
    Value address;
    Value value;
    Value expected;

    [[nodiscard]] bool is_atomic() const { return kind == Kind::Increment || kind == Kind::Swap; }
    [[nodiscard]] bool reads() const { return kind == Kind::Read || is_atomic(); }
};

/// One link of a continuation. The values that it holds are among the thread's operands.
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
        /// The text has none: it tells the shrinker the expression's value.
        Note,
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
    /// The arguments that are done, or the variables that are left to free.
    std::uint32_t count = 0;
    const Expr* expr = nullptr;
    const Stmt* stmt = nullptr;
};

struct Activation {
    const Function* function = nullptr;
    /// The block of its first variable.
    std::uint32_t first_block = 0;
    /// Null for the call with which a thread starts.
    const Stmt* call = nullptr;
};

struct Thread {
    /// What stands before the continuation.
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
    /// The variables that are allocated or bound so far.
    std::uint32_t count = 0;
    const Stmt* stmt = nullptr;
    /// Of an Outcome: the variable that takes it, or null.
    const Expr* expr = nullptr;
    Value value;

    std::vector<Frame> frames;
    std::vector<Value> operands;
    std::vector<Activation> calls;
    std::optional<Event> pending;
    /// From the oldest.
    std::vector<Store> buffer;

    [[nodiscard]] bool has_ended() const { return focus == Focus::Ended; }
};

/// About to call the function.
Thread thread_calling(const Function& function, std::vector<Value> arguments);

/// Makes its pointers to a block dangle.
void forget(Thread& thread, Pointer freed);

void add_to(Fingerprint& print, const Thread& thread);

}  // namespace pmc::languages::clight
