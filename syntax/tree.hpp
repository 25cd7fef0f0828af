// The ±C tree. It keeps what was written (`a > b`, `for`, a literal's spelling), so that the
// printer can give it back; the oracle and each backend apply the language's rewritings themselves.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "support/box.hpp"
#include "support/enum_names.hpp"
#include "support/node.hpp"
#include "support/text/source.hpp"

namespace pmc::syntax {

/// What a name stands for. `check` fills it in.
struct Binding {
    enum class Kind : std::uint8_t {
        Unresolved,
        Local,     ///< index: the slot; each parameter, declarator and handler has its own
        Global,    ///< index: among the program's global variables, in source order
        Function,  ///< index: among the program's functions, in source order
        Constant,  ///< index: into predefined_constants()
        Stream,    ///< index: 0, 1 or 2 for stdin, stdout or stderr
        Library,   ///< a function of the C library, known by its name
        Builtin    ///< index: a Builtin; only as a callee
    };
    Kind kind = Kind::Unresolved;
    std::uint32_t index = 0;
};

enum class Builtin : std::uint8_t { Assert, VaStart, VaArg };

struct Name {
    std::string text;
    Binding binding;
};

struct Expr;

struct Number {
    std::int64_t value = 0;
    /// Such as `0x1F` or `'a'`. Empty for plain decimal.
    std::string spelling;
};

struct String {
    /// Without the terminator.
    std::string bytes;
    /// With its quotes, perhaps several joined literals. Empty for the printer's own choice.
    std::string spelling;
};

enum class UnaryOp : std::uint8_t {
    Plus,
    Minus,
    Complement,
    Not,
    AddressOf,
    Dereference,
    PreIncrement,
    PreDecrement,
    PostIncrement,
    PostDecrement
};

struct Unary {
    UnaryOp op;
    Box<Expr> operand;
};

/// Those up to Xor also have an `op=` form.
enum class BinaryOp : std::uint8_t {
    Multiply,
    Divide,
    Remainder,
    Add,
    Subtract,
    ShiftLeft,
    ShiftRight,
    And,
    Or,
    Xor,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    Equal,
    NotEqual,
    LogicalAnd,
    LogicalOr,
    Comma,
    Index
};

struct Binary {
    BinaryOp op;
    Box<Expr> left;
    Box<Expr> right;
};

/// The target is a variable, `a[i]` or `*p`.
struct Assign {
    std::optional<BinaryOp> op;
    Box<Expr> target;
    Box<Expr> value;
};

struct Conditional {
    Box<Expr> condition;
    Box<Expr> if_true;
    Box<Expr> if_false;
};

struct Call {
    Name callee;
    std::vector<Expr> arguments;
};

struct Expr : Node<Number, String, Name, Unary, Binary, Assign, Conditional, Call> {};

/// Every type means a 64-bit word. Only the printer and the dialects care.
struct Type {
    enum class Base : std::uint8_t { Int, Long, Char, Void };
    Base base = Base::Int;
    std::uint8_t stars = 0;
};

inline constexpr auto base_type_names = enum_names<Type::Base>("int", "long", "char", "void");

struct Declarator {
    Name name;
    std::optional<Expr> initialiser;
    /// Written `f()`, which still declares a plain variable.
    bool parenthesised = false;
    Span span;
};

struct Stmt;

struct Declaration {
    Type type;
    std::vector<Declarator> declarators;
};

/// Without an expression, the empty statement.
struct Evaluate {
    std::optional<Expr> expression;
};

struct Block {
    std::vector<Stmt> statements;
};

struct If {
    Expr condition;
    Box<Stmt> then;
    std::optional<Box<Stmt>> otherwise;
};

struct While {
    Expr condition;
    Box<Stmt> body;
};

struct DoWhile {
    Box<Stmt> body;
    Expr condition;
};

struct For {
    /// A Declaration or an Evaluate.
    Box<Stmt> start;
    std::optional<Box<Expr>> condition;
    std::optional<Box<Expr>> step;
    Box<Stmt> body;
};

struct Arm {
    /// Absent for `default`, which comes last. A spelling includes the sign.
    std::optional<Number> label;
    std::vector<Stmt> statements;
    Span span;
};

struct Switch {
    Expr subject;
    std::vector<Arm> arms;
};

struct Break {};
struct Continue {};

struct Return {
    std::optional<Expr> value;
};

struct Throw {
    std::string exception;
    /// Absent: throws 0.
    std::optional<Expr> value;
};

inline constexpr const char* wildcard = "_";

struct Handler {
    /// `wildcard` takes any exception that no other handler names.
    std::string exception;
    /// Its binding stays Unresolved where it binds nothing: `catch (E _)` and `catch (_ x)`.
    std::optional<Name> variable;
    Box<Stmt> body;
    Span span;

    [[nodiscard]] bool binds() const {
        return variable && variable->text != wildcard && exception != wildcard;
    }
};

struct Try {
    Box<Stmt> body;
    std::vector<Handler> handlers;
    std::optional<Box<Stmt>> finally;
};

struct Stmt : Node<Evaluate, Declaration, Block, If, While, DoWhile, For, Switch, Break, Continue,
                   Return, Throw, Try> {};

struct Parameter {
    Type type;
    Declarator declarator;
};

struct Function {
    enum class Arity : std::uint8_t { Fixed, Void, Variadic };
    Type result;
    std::string name;
    /// They take the first slots.
    std::vector<Parameter> parameters;
    /// `Void` is written `f(void)`.
    Arity arity = Arity::Fixed;
    /// A Block.
    Stmt body;
    /// Of the name.
    Span span;
    /// `check` fills it in.
    std::uint32_t slot_count = 0;
};

using Item = std::variant<Declaration, Function>;

struct Program {
    std::vector<Item> items;
    /// What the spans point into. Null for a tree that was not parsed.
    std::shared_ptr<const Source> source;
    /// Whether the source's own text, alone in any folder, means this tree to the course's parser.
    bool source_is_portable = false;

    /// In the order of Binding::index.
    [[nodiscard]] std::vector<const Declarator*> globals() const;
    [[nodiscard]] std::vector<const Function*> functions() const;
};

}  // namespace pmc::syntax
