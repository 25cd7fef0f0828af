// The native code generator. It makes one pass over the tree, and treats x86-64 as a stack machine.
//
// An expression leaves its value in %rax, and an operator finds its right operand in %rcx.
// Intermediate values are pushed, and no register is live across a call. Each variable has its own
// word below %rbp. A thrown exception has its value in %rax and the address of its name in %rdx.
//
// The virtual functions are the steps that an injected fault may override: see faults/faults.hpp.
// The comments in the class say which file defines each group of functions.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "backends/native/code.hpp"
#include "syntax/predefined.hpp"
#include "syntax/tree.hpp"

namespace pmc::backends::native {

class Generator {
  public:
    virtual ~Generator() = default;

    /// Call this once for each generator, on a deep stack. Throws Rejection.
    Code generate(const syntax::Program& program, Output output, std::vector<Instruction> storage);

  protected:
    using enum Register;
    static constexpr std::int64_t word = 8;
    static constexpr std::array argument_registers{Rdi, Rsi, Rdx, Rcx, R8, R9};
    static constexpr std::array callee_saved{Rbx, R12, R13, R14, R15};

    /// The common form of `while`, `do` and `for`.
    struct Loop {
        const syntax::Expr* condition = nullptr;
        const syntax::Stmt* body = nullptr;
        const syntax::Expr* step = nullptr;
        bool tests_first = true;
    };
    struct LoopLabels {
        Label body, step, test, end;
    };
    /// The targets of `break`, `continue` and `return` in the statement being compiled.
    struct Exits {
        Label on_break{}, on_continue{}, on_return{};
    };
    /// A `try` being compiled.
    struct TryContext {
        const syntax::Try& source;
        /// The handler record, which lies in the frame.
        Operand record;
        /// The frame words that save %rax, %rdx and the continuation address while `finally` runs.
        std::array<Operand, 3> pending;
        Label landing, completed, finally;
    };
    /// The words of a handler record. The callee-saved registers follow.
    enum RecordField : std::int64_t { Previous, Landing, FramePointer, StackPointer, Saved };

    // generator.cpp: functions and data.
    virtual void function(const syntax::Function& source);
    virtual void receive_parameters(const syntax::Function& source);
    virtual void epilogue(const syntax::Function& source);
    virtual Operand initial_value(const syntax::Expr& initialiser);
    virtual Operand string(std::string_view bytes);
    virtual Operand variable(const syntax::Name& name);
    Operand add_text(std::string_view bytes);
    Operand exception_name(std::string_view name);
    Operand import(std::string_view name);
    Operand new_global();
    /// Allocates `count` words of the frame and returns the lowest. They stay allocated until
    /// `frame_words_` is reset.
    Operand new_frame_words(std::int64_t count);
    static Operand slot(std::size_t index);

    // expressions.cpp
    virtual void expression(const syntax::Expr& source);
    virtual void unary(const syntax::Unary& source);
    virtual void binary(const syntax::Binary& source);
    /// Runs `right`, then `left`, and leaves them in %rcx and %rax.
    virtual void operands(const syntax::Expr& left, const syntax::Expr& right);
    virtual void arithmetic(syntax::BinaryOp op);
    virtual void compare(Condition condition);
    virtual void logical(const syntax::Binary& source);
    virtual void conditional(const syntax::Conditional& source);
    virtual void assign(const syntax::Assign& source);
    virtual void increment(const Operand& target, std::int64_t step);
    /// Stores %rax in the target.
    virtual void store(const Operand& target);
    /// Jumps if the value is 0 (Equal) or is not (NotEqual).
    virtual void branch(const syntax::Expr& source, Condition against_zero, Label target);
    /// Returns the operand that an assignable expression denotes: a variable, or the word at %rsi.
    Operand place(const syntax::Expr& target);
    Operand place_keeping_rax(const syntax::Expr& target);
    void read(const syntax::Name& name);
    static std::optional<std::int64_t> literal_value(const syntax::Expr& source);
    static bool is_variable(const syntax::Name& name);

    // calls.cpp
    virtual void call(const syntax::Call& source);
    /// Evaluates the arguments, and leaves the first six in their registers and the others on the
    /// stack.
    virtual void arguments(std::span<const syntax::Expr> sources);
    /// The words to skip so that the stack is aligned once `words_to_push` more are on it.
    virtual std::int64_t padding(std::int64_t words_to_push);
    virtual void call_library(std::string_view name);
    virtual void widen(syntax::ResultType result);
    void call_variable(const syntax::Name& callee, const Operand& spare);
    void pop_arguments(std::size_t count);
    void builtin(const syntax::Call& source, Span span);

    // statements.cpp
    virtual void statement(const syntax::Stmt& source);
    virtual void statements(std::span<const syntax::Stmt> sources);
    virtual void declare(const syntax::Declarator& source);
    virtual void loop_body(const Loop& source, const LoopLabels& labels);
    virtual void jump_if_case(std::int64_t value, Label arm);
    virtual void switch_arm(const syntax::Arm& source, Label start, Label end);
    void if_else(const syntax::If& source);
    void loop(const Loop& source);
    void switch_on(const syntax::Switch& source);
    void statement_with(const Exits& exits, const syntax::Stmt& source);
    void value_or_zero(const std::optional<syntax::Expr>& source);

    // exceptions.cpp
    /// Throws the value in %rax.
    virtual void raise(std::string_view exception);
    virtual void install(const TryContext& context);
    virtual void uninstall(const TryContext& context);
    /// Runs the handler if it matches the exception, and otherwise falls through.
    virtual void handler(const TryContext& context, const syntax::Handler& source);
    virtual void handlers(const TryContext& context);
    virtual void handler_body(const TryContext& context, const syntax::Stmt& body);
    /// Runs `finally` and rethrows an exception that no handler matched.
    virtual void propagate(const TryContext& context);
    virtual void finally_routine(const TryContext& context);
    /// Runs the `finally` block, if there is one, and preserves %rax and %rdx.
    void run_finally(const TryContext& context);
    void try_statement(const syntax::Try& source);

    // runtime.cpp
    void runtime(Output output);
    void executable_entry(Label main);
    void image_entry(Label main);
    void exception_routines();
    void widening_routine();

    [[gnu::always_inline]] void emit(Op op, const Operand& target = {}, const Operand& source = {},
                                     Width width = Width::Bits64) {
        emit_words(op, width, target.shape(), target.value, source.shape(), source.value);
    }
    void emit_if(Op op, Condition condition, const Operand& target) {
        code_.instructions.push_back({.op = op, .condition = condition, .target = target});
    }
    void move(const Operand& target, const Operand& source) { emit(Op::Move, target, source); }
    void jump(const Operand& target) { emit(Op::Jump, target); }
    void jump_if(Condition condition, Label target) { emit_if(Op::JumpIf, condition, target); }
    void bind(Label label) { emit(Op::Bind, label); }
    Label new_label() { return static_cast<Label>(code_.label_count++); }

    // These three keep count of the words on the stack.
    void push(Register source) {
        emit(Op::Push, source);
        ++pushed_;
    }
    void pop(Register target) {
        emit(Op::Pop, target);
        --pushed_;
    }
    void grow_stack(std::int64_t words) {
        if (words > 0) emit(Op::Subtract, Rsp, immediate(words * word));
        if (words < 0) emit(Op::Add, Rsp, immediate(-words * word));
        pushed_ += words;
    }

    /// Takes the operands as words. gcc would build them in memory and load them as vectors, which
    /// stalls the processor.
    [[gnu::flatten, gnu::noinline]] void emit_words(Op op, Width width, std::uint32_t target_shape,
                                                    std::int64_t target, std::uint32_t source_shape,
                                                    std::int64_t source) {
        Instruction& instruction = code_.instructions.emplace_back();
        instruction.op = op;
        instruction.width = width;
        instruction.target.assign(target_shape, target);
        instruction.source.assign(source_shape, source);
    }

    const syntax::Program* program_ = nullptr;
    const syntax::Function* function_ = nullptr;
    Code code_;
    Exits exits_;
    std::int64_t pushed_ = 0;
    std::int64_t frame_words_ = 0;

  private:
    std::int64_t most_frame_words_ = 0;
    std::unordered_map<std::string_view, Operand> exception_names_;
    std::unordered_map<std::string_view, Operand> imports_;
    /// The library functions that the program uses as values.
    std::vector<std::string_view> escaped_;
};

struct Fault;

/// Compiles with the fault's generator, or with the correct one if `fault` is null. The
/// instructions reuse the memory of `storage`.
Code generate(const syntax::Program& program, const Fault* fault, Output output,
              std::vector<Instruction> storage = {});

/// The value of a constant expression. Throws Rejection if it has none.
std::int64_t fold(const syntax::Program& program, const syntax::Expr& source);

}  // namespace pmc::backends::native
