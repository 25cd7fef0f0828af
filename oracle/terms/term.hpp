// The specification's abstract syntax, into which the surface tree is lowered.
#pragma once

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
struct LibraryFunction;

/// Each comment lists `first`, `second` and `third`. Operands stand in their order of evaluation.
enum class Form : std::uint8_t {
    Constant,           ///< CST, STRING, or VAR or &VAR of a name with a fixed `value`
    Register,           ///< VAR of the local `index`, whose address the program never takes
    Boxed,              ///< VAR of the local `index`, which holds the address of its block
    Global,             ///< VAR of the variable at the address `value`
    Argument,           ///< the CST that φ makes of argument `index`
    Index,              ///< index, array
    Negate,             ///< operand
    Complement,         ///< operand
    Load,               ///< address
    AddressOfRegister,  ///< the VAR; only as the place of an assignment
    AddressOfBoxed,     ///< the VAR
    AddressOfFixed,     ///< the VAR
    AddressOfIndex,     ///< the Index
    AddressOfLoad,      ///< the Load
    Multiply,           ///< right, left: down to LessEqual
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
    Set,         ///< value, place
    Increment,   ///< place
    OperateSet,  ///< value, place; `operation`
    Ternary,     ///< condition, if true, if false
    Sequence,    ///< first, last
    Nothing,     ///< ESEQ []
    Call,        ///< the callee's VAR; `arguments`
    Assert,      ///< condition; `value` is the message
    VaStart,     ///< place
    VaArg,       ///< place

    Evaluate,  ///< expression
    If,        ///< condition, then, else
    Block,     ///< statement, rest
    EmptyBlock,
    While,    ///< condition, body, step
    DoWhile,  ///< condition, body, step
    Break,
    Continue,
    ReturnNothing,
    Return,  ///< value
    Local,   ///< initialiser or null, rest; declares the local `index`
    NoLocal,
    Throw,   ///< value; `index` is the exception
    Switch,  ///< subject, the block from `default` on; `cases`
    Try,     ///< body, the first Handler or null, finally
    Handler  ///< body, the next Handler or null, the Local that it binds or null
};

struct Term;

struct Case {
    Word label = 0;
    Term* arms = nullptr;
};

struct Term {
    Term() : value() {}

    Form form = Form::Nothing;
    /// The rule that applies when no flag is raised, or the first of several.
    RuleId rule = RuleId::Seq;
    /// Which premise of its parent's rule it is.
    std::uint8_t premise = 0;
    /// For a Local: whether the variable needs a block.
    bool boxed = false;
    std::uint32_t index = 0;
    Term* first = nullptr;
    Term* second = nullptr;
    Term* third = nullptr;
    union {
        Value value;
        /// From left to right.
        std::span<Term*> arguments;
        /// In order of label.
        std::span<Case> cases;
        RuleId operation;
        /// For a DoWhile: the While that it goes on as.
        Term* tested;
        /// Of the variable that a Local declares.
        const std::string* name;
    };
    /// The surface node that it stands for. Both are null where a rewriting made it up.
    const syntax::Expr* expression = nullptr;
    const syntax::Stmt* statement = nullptr;
    Span span;
    /// For a loop or a function's body: a bound on the rules that one pass through it fires.
    std::uint32_t weight = 0;
    /// A term has a lower number than all that it contains.
    std::uint32_t number = 0;
    /// How often it gave a disputed value.
    std::uint32_t disputes = 0;
    /// How often it was started under a raised flag, and its rules are yet to be counted.
    std::uint64_t skips = 0;

    Term& next_turn() { return form == Form::DoWhile ? *tested : *this; }
};

inline Span last_byte(Span span) { return span.nowhere() ? span : Span{span.end - 1, span.end}; }

/// The operand of a unary plus, which has no term of its own.
inline const syntax::Expr* under_plus(const syntax::Expr& expression) {
    const auto* unary = expression.as<syntax::Unary>();
    return unary != nullptr && unary->op == syntax::UnaryOp::Plus ? &*unary->operand : nullptr;
}

/// An entry of `fun`.
struct Callee {
    std::string_view name;
    /// Null for a function of the library.
    const syntax::Function* function = nullptr;
    /// Null also where the oracle does not model the function.
    const LibraryFunction* model = nullptr;
    Value address;
    /// φ of the function. Null until it is first called.
    Term* body = nullptr;
    /// A call with this many arguments needs no preparation.
    std::optional<std::size_t> usual_arity;
    /// What falling off its end gives, once that no longer depends on the last value.
    Value usual_fall;
};

/// A program's terms, made one function at a time, and the blocks that its names stand for.
class Code {
  public:
    static constexpr std::uint32_t assertion_failure = 0;
    static constexpr std::uint32_t any_exception = 1;

    Code(const syntax::Program& program, Memory& memory);

    Term& lower(const syntax::Function& function);
    Term& lower(const syntax::Expr& initialiser);
    /// A term that only gives a rule a place in the source.
    Term& make(Form form, RuleId rule, Span span);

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
    Callee& add_callee(std::string_view name, const syntax::Function* function);
    Value library_address(std::string_view name);
    std::uint32_t exception_number(std::string_view name);

    const syntax::Program& program_;
    Memory& memory_;
    std::pmr::monotonic_buffer_resource arena_;
    std::uint32_t term_count_ = 0;
    std::pmr::vector<Callee*> callees_{&arena_};
    std::pmr::vector<Value> globals_{&arena_};
    std::pmr::vector<Value> streams_{&arena_};
    std::pmr::vector<std::string_view> exception_names_{&arena_};
    std::pmr::unordered_map<std::string_view, std::uint32_t> exception_numbers_{&arena_};
    std::pmr::unordered_map<std::string_view, Value> library_addresses_{&arena_};
};

}  // namespace pmc::oracle
