// A state of the abstract machine, which the specification writes as S ; η ⊢ e ▷ K or S ; η ⊢ s ▶
// K. S is the call stack, η is the environment, and K is the continuation. The control is the
// expression e that is being evaluated, or the statement s that is being executed.
#pragma once

#include <string>

#include "languages/c0/syntax/tree.hpp"

namespace pmc::languages::c0 {

/// The statements of a block that have yet to run. An empty range is `nop`.
struct Rest {
    const Stmt* next = nullptr;
    const Stmt* end = nullptr;
};
/// A loop after the rule WHILE has unrolled it: if(e, seq(s, while(e, s)), nop).
struct Unrolled {
    const Stmt* loop;
};
/// A loop whose condition was true: seq(s, while(e, s)).
struct Iteration {
    const Stmt* loop;
};
using Control = std::variant<Value, const Expr*, const Stmt*, Rest, Unrolled, Iteration>;

/// An expression that waits for the value of an operand. `done` operands are already evaluated.
struct InExpr {
    const Expr* expr = nullptr;
    std::uint32_t done = 0;
};
/// A statement that waits for the value of its expression.
struct InStmt {
    const Stmt* stmt;
};
/// One frame of the continuation K.
using Frame = std::variant<InExpr, InStmt, Rest>;

/// One call's ⟨η, K⟩, as the indices at which they start in State::values and State::frames.
struct Activation {
    const Expr* call = nullptr;
    std::size_t environment = 0;
    std::size_t continuation = 0;
};

struct State {
    Control control;
    std::vector<Frame> frames;
    /// Each activation's variables, and above them the operands that its frames hold.
    std::vector<Value> values;
    /// The names of the variables in `values`. They are kept only while tracing.
    std::vector<std::string_view> names;
    /// The call stack, with the running call last.
    std::vector<Activation> activations;
};

std::string text_of(Value value);
std::string text_of(const State& state, const Source& source);

}  // namespace pmc::languages::c0
