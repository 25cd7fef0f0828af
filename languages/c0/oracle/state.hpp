// A state of the abstract machine: S ; η ⊢ e ▷ K, or S ; η ⊢ s ▶ K.
#pragma once

#include <string>

#include "languages/c0/syntax/tree.hpp"

namespace pmc::languages::c0 {

/// The statements that are left of a block. With none, it is `nop`.
struct Rest {
    const Stmt* next = nullptr;
    const Stmt* end = nullptr;
};
/// if(e, seq(s, while(e, s)), nop)
struct Unrolled {
    const Stmt* loop;
};
/// seq(s, while(e, s))
struct Turn {
    const Stmt* loop;
};
using Control = std::variant<Value, const Expr*, const Stmt*, Rest, Unrolled, Turn>;

/// An expression that waits for the value of a part, having had `done` others.
struct InExpr {
    const Expr* expr = nullptr;
    std::uint32_t done = 0;
};
/// A statement that waits for the value of its expression.
struct InStmt {
    const Stmt* stmt;
};
using Frame = std::variant<InExpr, InStmt, Rest>;

/// ⟨η, K⟩, as the places where they start in the stacks of State.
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
    /// Of the variables in `values`. Kept for a trace only.
    std::vector<std::string_view> names;
    /// The running one is last.
    std::vector<Activation> activations;
};

std::string text_of(Value value);
std::string text_of(const State& state, const Source& source);

}  // namespace pmc::languages::c0
