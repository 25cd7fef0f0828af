// Terms: the specification's abstract syntax, which the rules run on. lowering.hpp makes them from
// the parser's tree.
//
// Every term is a Term. Its `form` says what kind it is, and so which member of Term holds its
// operands: a While has `term.loop.condition`, `term.loop.body` and `term.loop.step`.
#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <memory_resource>
#include <optional>
#include <span>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include "oracle/memory/value.hpp"
#include "oracle/rules/rules.hpp"
#include "syntax/tree.hpp"

namespace pmc::oracle {

class Memory;
struct LibcFunction;

/// The kinds of term. Each comment names the members of Term that the kind uses.
enum class Form : std::uint8_t {
    Number,             ///< CST `value`
    Register,           ///< VAR of the local `index`, whose address the program never takes
    Constant,           ///< STRING, or VAR of a name whose `value` is fixed
    Boxed,              ///< VAR of the local `index`, whose slot holds the address of its block
    Global,             ///< VAR of the variable at the address `value`
    Argument,           ///< the CST that φ makes of argument `index`
    Index,              ///< `element`
    Negate,             ///< `unary`
    Complement,         ///< `unary`
    Load,               ///< `unary`
    AddressOfRegister,  ///< `address_of` a Register, `index`. It occurs only as a place.
    AddressOfBoxed,     ///< `address_of` a Boxed, `index`
    AddressOfFixed,     ///< `address_of` a Global or a function, `value`
    AddressOfIndex,     ///< `address_of` an Index
    AddressOfLoad,      ///< `address_of` a Load
    Multiply,           ///< `binary`, like all the forms down to LessEqual
    Add,
    Subtract,
    Divide,
    Remainder,
    ShiftLeft,
    ShiftRight,
    And,
    Or,
    Xor,
    Equal,
    Less,
    LessEqual,
    Set,         ///< `assignment`
    Increment,   ///< `update`. The `rule` tells ++a, --a, a++ and a-- apart.
    OperateSet,  ///< `assignment`, `operation`
    Ternary,     ///< `conditional`
    Sequence,    ///< `sequence`
    Nothing,     ///< ESEQ []
    Call,        ///< `call`, `arguments`
    Assert,      ///< `assertion`. The `value` is the message.
    VaStart,     ///< `update`
    VaArg,       ///< `update`

    Evaluate,    ///< `command`
    If,          ///< `conditional`
    Block,       ///< `block`
    EmptyBlock,  ///< CBLOCK []
    While,       ///< `loop`
    DoWhile,     ///< `loop`, `tested`
    Break,
    Continue,
    ReturnNothing,
    Return,   ///< `jump`
    Local,    ///< `local`, `name`, `boxed`. It declares the local `index`.
    NoLocal,  ///< CLOCAL []
    Throw,    ///< `jump`. The `index` numbers the exception.
    Switch,   ///< `selection`, `cases`
    Try,      ///< `try_catch`
    Handler   ///< `handler`. The `index` numbers the exception.
};

inline constexpr std::size_t form_count = static_cast<std::size_t>(Form::Handler) + 1;

/// What is known of a term's operands: see shape.hpp. Here x and y are locals without a block,
/// and v is one of those or a number.
enum class Shape : std::uint8_t {
    Any,
    TwoLocals,       ///< x + y, x < y and so on
    LocalAndNumber,  ///< x + 1, x < 1 and so on
    UpdatesLocal,    ///< x++ and the other increments
    SetsLocal,       ///< x = v and x += v
    SetsElement      ///< x[y] = v
};

inline constexpr std::size_t shape_count = static_cast<std::size_t>(Shape::SetsElement) + 1;

struct Term;
struct Callee;

/// The operands of each kind of term, in their order of evaluation. Each comment gives the
/// specification's constructor. No operand is null unless a comment says so.
namespace operands {

/// OP2(S_INDEX, array, index)
struct Element {
    Term* index;
    Term* array;
};
/// OP1(op, operand)
struct Unary {
    Term* operand;
};
/// OP1(M_ADDR, target)
struct AddressOf {
    Term* target;
};
/// OP2(op, left, right) and CMP(op, left, right)
struct Binary {
    Term* right;
    Term* left;
};
/// SET(a, value) and OPSET(op, a, value). A place is the premise OP1(M_ADDR, a).
struct Assignment {
    Term* value;
    Term* place;
};
/// OP1(M_POST_INC, a) and the other increments, `va_start(a)` and `va_arg(a)`
struct Update {
    Term* place;
};
/// EIF(condition, if_true, if_false) and CIF(condition, if_true, if_false)
struct Conditional {
    Term* condition;
    Term* if_true;
    Term* if_false;
};
/// ESEQ [first; last]
struct Sequence {
    Term* first;
    Term* last;
};
/// CALL(callee, arguments), where the callee is a VAR
struct Call {
    Term* callee;
    /// Null unless the callee is the name of one of the program's functions.
    Callee* named;
    /// The values to make room for: the frame of a named callee, or else the arguments.
    std::size_t slots;
};
/// `assert(condition)`
struct Assertion {
    Term* condition;
};
/// CEXPR expression
struct Command {
    Term* expression;
};
/// CBLOCK(statement :: rest)
struct Block {
    Term* statement;
    Term* rest;
};
/// CWHILE(condition, body, step, _)
struct Loop {
    Term* condition;
    Term* body;
    Term* step;
};
/// CRETURN(Some value) and CTHROW(s, value)
struct Jump {
    Term* value;
};
/// CLOCAL((x, initialiser) :: rest)
struct Local {
    /// Null if the variable starts unwritten.
    Term* initialiser;
    Term* rest;
};
/// CSWITCH(subject, L, default_arm)
struct Selection {
    Term* subject;
    Term* default_arm;
};
/// CTRY(body, handlers, finally)
struct TryCatch {
    Term* body;
    /// The first of a list of Handlers, or null if there are none.
    Term* handlers;
    Term* finally;
};
/// An entry (exception, variable, body) in the handlers of CTRY
struct Handler {
    /// The Local that receives the exception's value, or null.
    Term* variable;
    Term* body;
    /// Null in the last handler.
    Term* next;
};

}  // namespace operands

/// A label of a switch, and the block of all the arms from that label on.
struct Case {
    Word label = 0;
    Term* arms = nullptr;
};

struct Term {
    Term() : loop(), value() {}

    Form form = Form::Nothing;
    /// The rule that applies when no flag is raised. If several can apply, this is the first.
    RuleId rule = RuleId::Seq;
    /// The position of this term among the premises of its parent's rule.
    std::uint8_t premise = 0;
    Shape shape = Shape::Any;
    std::uint32_t index = 0;
    union {
        operands::Element element;
        operands::Unary unary;
        operands::AddressOf address_of;
        operands::Binary binary;
        operands::Assignment assignment;
        operands::Update update;
        operands::Conditional conditional;
        operands::Sequence sequence;
        operands::Call call;
        operands::Assertion assertion;
        operands::Command command;
        operands::Block block;
        operands::Loop loop;
        operands::Jump jump;
        operands::Local local;
        operands::Selection selection;
        operands::TryCatch try_catch;
        operands::Handler handler;
    };
    union {
        Value value;
        /// A call's arguments, from left to right.
        std::span<Term*> arguments;
        /// A switch's cases, sorted by label.
        std::span<Case> cases;
        RuleId operation;
        /// For a DoWhile: the While that runs all turns after the first.
        Term* tested;
        /// The name of the variable that a Local declares.
        const std::string* name;
    };
    /// The node of the parser's tree that this term stands for. Both are null for a term that a
    /// rewriting added.
    const syntax::Expr* expression = nullptr;
    const syntax::Stmt* statement = nullptr;
    Span span;
    /// For a loop or a function's body: an upper bound on the rules that one pass through it fires.
    std::uint32_t rule_bound = 0;
    /// Terms are numbered as they are made, so a term's number is lower than those of its operands.
    std::uint32_t number = 0;
    /// How many times this term gave a disputed value.
    std::uint32_t disputes = 0;
    /// For a Local: whether the variable needs a block, because its address is taken.
    bool boxed = false;
    /// How many times this term was skipped under a raised flag. RuleCounter counts the χ rules of
    /// these skips at the end of the run.
    std::uint64_t skips = 0;

    /// The term that runs the next turn of this loop.
    Term& next_turn() { return form == Form::DoWhile ? *tested : *this; }
};

inline Span last_byte(Span span) { return span.nowhere() ? span : Span{span.end - 1, span.end}; }

/// Returns the operand of a unary plus, or null for any other expression. A unary plus has no term
/// of its own.
inline const syntax::Expr* under_plus(const syntax::Expr& expression) {
    const auto* unary = expression.as<syntax::Unary>();
    return unary != nullptr && unary->op == syntax::UnaryOp::Plus ? &unary->operand : nullptr;
}

/// A function that can be called: an entry of the specification's map `fun`.
struct Callee {
    std::string_view name;
    /// Null for a libc function.
    const syntax::Function* function = nullptr;
    /// Null for the program's own functions, and for a libc function that is not modelled.
    const LibcFunction* model = nullptr;
    Value address;
    /// The lowered body, φ(b) in the specification. It is null until the first call.
    Term* body = nullptr;
    /// A call with this many arguments can skip Machine::prepare.
    std::size_t prepared_arity = SIZE_MAX;
    /// The disputed result of ending without `return`. It is cached once its dispute no longer
    /// quotes the last value, and is plain until then.
    Value fall_off_result;

    /// The size of a frame, which at first holds all the arguments.
    [[nodiscard]] std::size_t frame_slots(std::size_t arguments) const {
        return std::max<std::size_t>(arguments, function->slot_count) + 1;
    }
};

/// Owns a program's terms, and the blocks of its globals and functions. A function is lowered when
/// it is first called.
class Code {
  public:
    static constexpr std::uint32_t assertion_failure = 0;
    static constexpr std::uint32_t any_exception = 1;

    Code(const syntax::Program& program, Memory& memory);

    Term& lower(const syntax::Function& function);
    /// Gives the terms that were made since the last call their shapes.
    void assign_shapes();
    Term& lower(const syntax::Expr& initialiser);
    /// Makes a term without operands. The rules use this to give the call of `main` a source span.
    Term& make(Form form, RuleId rule, Span span) {
        if (spare_terms_.empty()) [[unlikely]]
            add_spare_terms();
        Term& term = spare_terms_.front();
        spare_terms_ = spare_terms_.subspan(1);
        term.form = form;
        term.rule = rule;
        term.span = span;
        term.number = term_count_++;
        return term;
    }

    Callee& callee(std::uint32_t index) { return *callees_[index]; }
    [[nodiscard]] const Callee* find_function(std::string_view name) const;
    [[nodiscard]] Value global(std::uint32_t index) const { return globals_[index]; }
    [[nodiscard]] Value stream_variable(std::uint32_t index) const { return streams_[index]; }
    [[nodiscard]] std::string_view exception_name(std::uint32_t index) const {
        return exception_names_[index];
    }

  private:
    friend class Lowering;

    template <typename T>
    std::span<T> make_array(std::size_t count) {
        auto* items = static_cast<T*>(arena_.allocate(count * sizeof(T[1]), alignof(T)));
        std::uninitialized_value_construct_n(items, count);
        return {items, count};
    }
    void add_spare_terms();
    Callee& add_callee(std::string_view name, const syntax::Function* function);
    Callee& libc_function(std::string_view name);
    std::uint32_t exception_number(std::string_view name);

    const syntax::Program& program_;
    Memory& memory_;
    std::pmr::monotonic_buffer_resource arena_;
    std::pmr::vector<std::span<Term>> term_arrays_{&arena_};
    std::span<Term> spare_terms_;
    std::uint32_t shaped_count_ = 0;
    std::uint32_t term_count_ = 0;
    std::pmr::vector<Callee*> callees_{&arena_};
    std::pmr::vector<Value> globals_{&arena_};
    std::pmr::vector<Value> streams_{&arena_};
    std::pmr::vector<std::string_view> exception_names_{&arena_};
    std::pmr::unordered_map<std::string_view, std::uint32_t> exception_numbers_{&arena_};
    std::pmr::unordered_map<std::string_view, Callee*> libc_functions_{&arena_};
};

}  // namespace pmc::oracle
