// C0's abstract syntax tree. The parser has already elaborated `for`, `+=` and `++` into simpler
// forms. Names are views into the source text.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "languages/common/syntax/binary_operator.hpp"
#include "languages/common/syntax/lexicon.hpp"
#include "support/box.hpp"
#include "support/enum_names.hpp"
#include "support/node.hpp"

namespace pmc::languages::c0 {

/// The levels of the course.
enum class Tier : std::uint8_t { L1, L2, L3 };
inline constexpr auto extensions = enum_names<Tier>(".l1", ".l2", ".l3");

enum class Type : std::uint8_t { Void, Int, Bool };
inline constexpr auto type_names = enum_names<Type>("void", "int", "bool");

/// The one value of type Void is `nothing`.
struct Value {
    Type type = Type::Void;
    std::int32_t bits = 0;
};

struct Expr;

struct Variable {
    std::string_view name;
    /// The variable's index in its function's environment. The checker fills it in.
    std::uint32_t slot = 0;
};
struct Unary {
    enum class Sign : char { Negate = '-', Invert = '~', Not = '!' };
    Sign sign;
    Box<Expr> operand;
};
struct Binary {
    Op op;
    Box<Expr> left;
    Box<Expr> right;
    /// True if the node was elaborated from `x += e` or `x++`, and so has no text of its own.
    bool is_compound = false;
};
struct Conditional {
    Box<Expr> condition;
    Box<Expr> then;
    Box<Expr> otherwise;
};
struct Call {
    std::string_view name;
    std::vector<Expr> arguments;
    /// An index into Tree::functions. The checker fills it in.
    std::size_t callee = 0;
};
struct Expr : Node<Value, Variable, Unary, Binary, Conditional, Call> {};

struct Stmt;

/// An empty block is the specification's `nop`.
struct Block {
    std::vector<Stmt> statements;
};
struct Assign {
    Variable target;
    Expr value;
};
/// Declares a variable, whose scope is the rest of the enclosing block.
struct Declare {
    Token type;
    Variable variable;
    /// If present, this is an Assign to the variable.
    std::optional<Box<Stmt>> initialiser;
};
struct If {
    Expr condition;
    Box<Stmt> then;
    Box<Stmt> otherwise;
};
struct While {
    Expr condition;
    Box<Stmt> body;
};
struct Return {
    std::optional<Expr> value;
};
struct Assert {
    Expr condition;
};
/// An expression that is used as a statement.
struct Discard {
    Expr value;
};
struct Stmt : Node<Block, Assign, Declare, If, While, Return, Assert, Discard> {};

/// A top-level declaration or definition, as parsed and before it is checked.
struct Item {
    enum class Kind : std::uint8_t { Typedef, Function };
    struct Parameter {
        Token type;
        Token name;
    };
    Kind kind = Kind::Function;
    Token type;
    Token name;
    std::vector<Parameter> parameters;
    std::optional<Stmt> body;
};

struct Function {
    std::string_view name;
    Type result = Type::Int;
    std::vector<Type> parameter_types;
    /// Declared in the header, and so defined outside the program.
    bool is_external = false;
    /// True if the text has a call of the function, even one that never runs.
    bool is_called = false;
    std::vector<std::string_view> parameters;
    std::optional<Stmt> body;
    /// The size of the function's environment: the most variables that are in scope at once.
    std::uint32_t slots = 0;
};

struct Tree {
    /// `main` is always the first function.
    std::vector<Function> functions;
};

}  // namespace pmc::languages::c0
