// Moves side effects out of expressions. Clight's expressions are pure, so the calls and
// assignments in a C expression become statements before it, from left to right, and leave their
// values in temporaries.
//
// The parser returns each expression as an Operand. It then calls `value`, `discard` or `assign`,
// according to how the result is used, and these emit the statements.
#pragma once

#include <utility>
#include <variant>

#include "languages/clight/syntax/typing.hpp"

namespace pmc::languages::clight {

/// A parsed expression. Its outermost effect is not emitted until the parser knows whether the
/// value is used, which saves most temporaries.
struct Operand {
    struct Nothing {};
    /// `x++` or `x--`, whose value is the old value of `x`.
    struct Step {
        const Expr* place = nullptr;
        Op op = Op::Plus;
    };
    std::variant<Nothing, const Expr*, Assign, Step, Call, Atomic> form;
    Span span;
};

class Effects {
  public:
    using Statements = std::vector<const Stmt*>;
    /// An operand that is evaluated only on some paths, with the statements that must run before
    /// it.
    struct Arm {
        Statements before;
        Operand operand;
    };

    Effects(Unit& unit, Typing& typing, const Reader& reader)
        : unit_(unit), typing_(typing), reader_(reader) {}

    /// Sets the function that gets the temporaries. Pass null outside all functions.
    void enter(Function* function) { function_ = function; }

    const Stmt* make(decltype(Stmt::node) node, Span span);
    const Stmt* sequence(const Statements& statements);
    void emit(decltype(Stmt::node) node, Span span) {
        emitted_.push_back(make(std::move(node), span));
    }
    void emit(const Statements& statements);
    /// Calls `read`, and returns the statements that it emits instead of adding them to the current
    /// block.
    Statements collect(const auto& read) {
        Statements outer = std::exchange(emitted_, {});
        read();
        return std::exchange(emitted_, std::move(outer));
    }
    Arm arm(const auto& read) {
        Arm made;
        made.before = collect([&] { made.operand = read(); });
        return made;
    }

    const Expr* temporary(const Type* type, Span span);
    /// Emits the operand's effect, and returns a pure expression for its value.
    const Expr* value(Operand operand);
    void discard(Operand operand);
    /// Emits `place = source`. A call whose result has the variable's type stores it there
    /// directly, with no temporary.
    void assign(const Expr* place, Operand source, Span span);

    Operand logical(Op op, const Expr* left, Arm right, Span span);
    Operand conditional(const Expr* condition, Arm then, Arm otherwise, Span span);

  private:
    /// Adds the operand's effect to `arm.before`, and returns a pure expression for its value.
    const Expr* purify(Arm& arm);
    const Stmt* assigning(Arm& arm, const Expr* place, const Expr* source);
    const Expr* stepped(const Expr* old, Op op, Span span);

    Unit& unit_;
    Typing& typing_;
    const Reader& reader_;
    Function* function_ = nullptr;
    Statements emitted_;
};

/// The type of the operand's value, which is void if it has none.
const Type* type_of(const Operand& operand);

}  // namespace pmc::languages::clight
