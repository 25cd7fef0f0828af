// The abstract syntax: expressions are typed and have no effects, and a function's variables all
// live for the whole call. A Unit owns the nodes, and names point into the source.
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
    /// Empty for a temporary.
    std::string_view name;
    const Type* type = nullptr;
    /// Among the function's locals, the unit's globals or the unit's functions.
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
/// Floats on both sides have one type.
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
/// && or ||, and the conditional that it steps to.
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
    /// A variable, or null.
    const Expr* result = nullptr;
    const Expr* callee = nullptr;
    std::vector<const Expr*> arguments;
};
struct Atomic {
    enum class Kind : std::uint8_t { Increment, CompareAndSwap };
    /// A variable, or null.
    const Expr* result = nullptr;
    Kind kind = Kind::Increment;
    std::vector<const Expr*> arguments;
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
    /// Null in a void function.
    const Expr* value = nullptr;
};
struct Switch {
    struct Case {
        /// Absent for `default`.
        std::optional<std::uint32_t> value;
        const Stmt* body = nullptr;
        /// With all that it falls through to.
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
    /// Null for `print_int`, and for a function that is never used.
    const Stmt* body = nullptr;
};

struct Unit {
    static constexpr std::uint32_t print_int = 0;

    Types types;
    /// The structs and unions, in the order of their definitions.
    std::vector<const Type*> records;
    /// All start as zero. `main` begins by assigning their initialisers.
    std::deque<Symbol> globals;
    std::deque<Function> functions;
    const Function* main = nullptr;
    std::deque<Expr> expressions;
    std::deque<Stmt> statements;

    bool has_threads = false;
    /// It has a union or casts a pointer, and so may reach one object by two types.
    bool may_pun = false;
};

}  // namespace pmc::languages::clight
