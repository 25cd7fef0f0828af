// The syntax tree of ±C. It keeps what was written (`a > b`, `for`, a literal's spelling), so that
// the printer can reproduce it. The oracle and each backend apply the language's rewritings
// themselves.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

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

struct Number;
struct String;
struct Unary;
struct Binary;
struct Assign;
struct Conditional;
struct Call;

struct Expr : HeapNode<Number, String, Name, Unary, Binary, Assign, Conditional, Call> {
    using HeapNode::HeapNode;
};

struct Number {
    std::int64_t value = 0;
    /// The literal as written, such as `0x1F` or `'a'`. Empty for plain decimal.
    std::string spelling;
};

struct String {
    /// The contents, without the terminator.
    std::string bytes;
    /// The adjacent literals as written, with their quotes. If it is empty, the printer quotes
    /// `bytes`.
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
    Expr operand;
};

/// The operators up to Xor also have an `op=` form.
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
    Expr left;
    Expr right;
};

/// The target is a variable, `a[i]` or `*p`.
struct Assign {
    std::optional<BinaryOp> op;
    Expr target;
    Expr value;
};

struct Conditional {
    Expr condition;
    Expr if_true;
    Expr if_false;
};

struct Call {
    Name callee;
    std::vector<Expr> arguments;
};

/// Every type means a 64-bit word. Types matter only to the printer and the dialect checks.
struct Type {
    enum class Base : std::uint8_t { Int, Long, Char, Void };
    Base base = Base::Int;
    std::uint8_t stars = 0;
};

inline constexpr auto base_type_names = enum_names<Type::Base>("int", "long", "char", "void");

struct Declarator {
    Name name;
    std::optional<Expr> initialiser;
    /// Whether it is written `f()`, which still declares a plain variable.
    bool parenthesised = false;
    Span span;
};

struct Evaluate;
struct Declaration;
struct Block;
struct If;
struct While;
struct DoWhile;
struct For;
struct Switch;
struct Break;
struct Continue;
struct Return;
struct Throw;
struct Try;

struct Stmt : HeapNode<Evaluate, Declaration, Block, If, While, DoWhile, For, Switch, Break,
                       Continue, Return, Throw, Try> {
    using HeapNode::HeapNode;
};

struct Declaration {
    Type type;
    std::vector<Declarator> declarators;
};

/// An expression statement, or the empty statement if there is no expression.
struct Evaluate {
    std::optional<Expr> expression;
};

struct Block {
    std::vector<Stmt> statements;
};

struct If {
    Expr condition;
    Stmt then;
    std::optional<Stmt> otherwise;
};

struct While {
    Expr condition;
    Stmt body;
};

struct DoWhile {
    Stmt body;
    Expr condition;
};

struct For {
    /// A Declaration or an Evaluate.
    Stmt start;
    std::optional<Expr> condition;
    std::optional<Expr> step;
    Stmt body;
};

struct Arm {
    /// Absent for `default`, which comes last. The label's spelling includes its sign.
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
    /// If it is absent, the exception carries 0.
    std::optional<Expr> value;
};

inline constexpr const char* wildcard = "_";

struct Handler {
    /// `wildcard` takes any exception that no other handler names.
    std::string exception;
    /// The binding stays Unresolved in `catch (E _)` and `catch (_ x)`, which bind nothing.
    std::optional<Name> variable;
    Stmt body;
    Span span;

    [[nodiscard]] bool binds() const {
        return variable && variable->text != wildcard && exception != wildcard;
    }
};

struct Try {
    Stmt body;
    std::vector<Handler> handlers;
    std::optional<Stmt> finally;
};

struct Parameter {
    Type type;
    Declarator declarator;
};

struct Function {
    enum class Arity : std::uint8_t { Fixed, Void, Variadic };
    Type result;
    std::string name;
    /// The parameters take the first slots of the frame.
    std::vector<Parameter> parameters;
    /// `Void` is written `f(void)`.
    Arity arity = Arity::Fixed;
    /// The body is always a Block.
    Stmt body;
    /// The span of the function's name.
    Span span;
    /// The number of parameters and locals. `check` fills it in.
    std::uint32_t slot_count = 0;
};

using Item = std::variant<Declaration, Function>;

struct Program {
    std::vector<Item> items;
    /// The text that the spans point into. Null for a tree that was not parsed.
    std::shared_ptr<const Source> source;
    /// Whether the course's parser reads the source text as this tree, in any folder and without
    /// other files.
    bool source_is_portable = false;

    /// Both lists are in the order of Binding::index.
    [[nodiscard]] std::vector<const Declarator*> globals() const;
    [[nodiscard]] std::vector<const Function*> functions() const;
};

}  // namespace pmc::syntax
