// Clight's abstract syntax tree. Expressions are typed and have no effects, and all of a function's
// variables live for the whole call. A Unit owns the nodes, and names are views into the source
// text.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <string_view>
#include <vector>

#include "languages/clight/syntax/type.hpp"
#include "languages/common/syntax/binary_operator.hpp"
#include "support/node.hpp"

namespace pmc::languages::clight {

/// A variable or a function.
struct Symbol {
    enum class Kind : std::uint8_t { Local, Global, Function };
    Kind kind = Kind::Local;
    /// The name is empty for a temporary.
    std::string_view name;
    const Type* type = nullptr;
    /// An index into Function::locals, Unit::globals or Unit::functions, according to `kind`.
    std::uint32_t index = 0;
    Span span;
    bool is_address_taken = false;
};

struct Expr;

struct IntLiteral {
    std::uint32_t bits = 0;
};
struct FloatLiteral {
    double value = 0;
};
struct Var {
    Symbol* symbol = nullptr;
};
struct Deref {
    const Expr* pointer = nullptr;
};
struct Address {
    const Expr* place = nullptr;
};
struct Unary {
    enum class Sign : char { Negate = '-', Invert = '~', Not = '!' };
    Sign sign = Sign::Negate;
    const Expr* operand = nullptr;
};
/// If either operand is a float, both operands have the same type.
struct Binary {
    Op op = Op::Plus;
    const Expr* left = nullptr;
    const Expr* right = nullptr;
};
struct Cast {
    const Expr* operand = nullptr;
};
struct Conditional {
    const Expr* condition = nullptr;
    const Expr* then = nullptr;
    const Expr* otherwise = nullptr;
};
/// `&&` or `||`. `unfolded` is the conditional expression that the operator steps to.
struct Logical {
    Binary operands;
    const Expr* unfolded = nullptr;
};
struct Sizeof {
    const Type* measured = nullptr;
};
struct Member {
    const Expr* record = nullptr;
    Type::Field field;
};
struct Expr : Node<IntLiteral, FloatLiteral, Var, Deref, Address, Unary, Binary, Cast, Conditional,
                   Logical, Sizeof, Member> {
    const Type* type = nullptr;
};

struct Stmt;

struct Skip {};
struct Assign {
    const Expr* place = nullptr;
    const Expr* value = nullptr;
};
struct Call {
    /// The variable that takes the result, or null.
    const Expr* result = nullptr;
    const Expr* callee = nullptr;
    std::vector<const Expr*> arguments;
};
struct Atomic {
    enum class Kind : std::uint8_t { Increment, CompareAndSwap };
    /// The variable that takes the result, or null.
    const Expr* result = nullptr;
    Kind kind = Kind::Increment;
    /// The address, and for a CompareAndSwap then the expected value and the desired value.
    std::vector<const Expr*> arguments;

    [[nodiscard]] const Expr* address() const { return arguments.front(); }
};
/// `first` is never a Sequence itself.
struct Sequence {
    const Stmt* first = nullptr;
    const Stmt* rest = nullptr;
};
struct If {
    const Expr* condition = nullptr;
    const Stmt* then = nullptr;
    const Stmt* otherwise = nullptr;
};
struct While {
    const Expr* condition = nullptr;
    const Stmt* body = nullptr;
};
struct DoWhile {
    const Expr* condition = nullptr;
    const Stmt* body = nullptr;
};
struct For {
    const Stmt* start = nullptr;
    const Expr* condition = nullptr;
    const Stmt* step = nullptr;
    const Stmt* body = nullptr;
};
struct Break {};
struct Continue {};
struct Return {
    /// The value is null in a void function.
    const Expr* value = nullptr;
};
struct Switch {
    struct Case {
        /// Absent for `default`.
        std::optional<std::uint32_t> value;
        const Stmt* body = nullptr;
        /// The body, followed by those of all the later cases, to which it falls through.
        const Stmt* onwards = nullptr;
    };
    const Expr* selector = nullptr;
    std::vector<Case> cases;
};
struct Labelled {
    std::string_view label;
    const Stmt* body = nullptr;
};
struct Goto {
    std::string_view label;
};
struct Spawn {
    const Expr* function = nullptr;
    const Expr* argument = nullptr;
};
struct Fence {};
struct Stmt : Node<Skip, Assign, Call, Atomic, Sequence, If, While, DoWhile, For, Break, Continue,
                   Return, Switch, Labelled, Goto, Spawn, Fence> {};

inline const Stmt skip;

struct Function {
    Symbol symbol;
    /// The parameters come first.
    std::deque<Symbol> locals;
    /// The body is null for `print_int`, and for a function that is declared but never defined or
    /// used.
    const Stmt* body = nullptr;
};

struct Unit {
    /// The index of `print_int` in `functions`.
    static constexpr std::uint32_t print_int = 0;

    Types types;
    /// The structs and unions, in the order of their definitions.
    std::vector<const Type*> records;
    /// All globals start as zero. `main` begins by assigning their initialisers.
    std::deque<Symbol> globals;
    std::deque<Function> functions;
    const Function* main = nullptr;
    std::deque<Expr> expressions;
    std::deque<Stmt> statements;

    bool has_threads = false;
    /// True if the program has a union or casts a pointer, and so may access one object by two
    /// types (type punning).
    bool may_pun = false;
};

/// Whether an operation on integers treats them as unsigned.
inline bool is_unsigned(const Binary& binary) {
    return binary.left->type == unsigned_type() ||
           (!shifts(binary.op) && binary.right->type == unsigned_type());
}

}  // namespace pmc::languages::clight
