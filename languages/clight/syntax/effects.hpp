// Clight's expressions have no effects. So the calls and assignments in a C expression become
// statements before it, from left to right, and leave their values in temporaries.
#pragma once

#include <utility>
#include <variant>

#include "languages/clight/syntax/typing.hpp"

namespace pmc::languages::clight {

/// What an expression has been read as. Its outermost effect waits until it is known whether the
/// value is used, which saves most temporaries.
struct Operand {
    struct Nothing {};
    /// `x++`: the value is the old one.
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
    /// An operand that may not run, and what must run before it.
    struct Arm {
        Statements before;
        Operand operand;
    };

    Effects(Unit& unit, Typing& typing, const Reader& reader)
        : unit_(unit), typing_(typing), reader_(reader) {}

    /// Null outside all functions.
    void enter(Function* function) { function_ = function; }

    const Stmt* make(decltype(Stmt::node) node, Span span);
    const Stmt* sequence(const Statements& statements);
    void emit(decltype(Stmt::node) node, Span span) {
        emitted_.push_back(make(std::move(node), span));
    }
    void emit(const Statements& statements);
    /// What `read` emits, which then goes nowhere else.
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
    const Expr* value(Operand operand);
    void discard(Operand operand);
    /// As a statement. A call that has the variable's type returns straight into it.
    void assign(const Expr* place, Operand source, Span span);

    Operand logical(Op op, const Expr* left, Arm right, Span span);
    Operand conditional(const Expr* condition, Arm then, Arm otherwise, Span span);

  private:
    const Expr* settle(Arm& arm);
    const Stmt* assigning(Arm& arm, const Expr* place, const Expr* source);
    const Expr* stepped(const Expr* old, Op op, Span span);

    Unit& unit_;
    Typing& typing_;
    const Reader& reader_;
    Function* function_ = nullptr;
    Statements emitted_;
};

/// Void if it has no value.
const Type* type_of(const Operand& operand);

}  // namespace pmc::languages::clight
