// Every feature of a ±C program, with its name and its class. Cases and reports store the names, so
// a name must never change. To add a feature, give it an enumerator here and a row in
// feature_table.cpp, and emit it in features.cpp or name_features.cpp.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "gen/random/names.hpp"

namespace pmc::gen {

// clang-format off
enum class Feature : std::uint8_t {
    // Operands.
    Literal, String, Local, Global, Function, Constant, Stream, LibraryFunction,
    // Unary operators, in the order of syntax::UnaryOp.
    Plus, Minus, Complement, Not, AddressOf, Dereference, PreIncrement, PreDecrement, PostIncrement,
    PostDecrement,
    // Binary operators, in the order of syntax::BinaryOp.
    Multiply, Divide, Remainder, Add, Subtract, ShiftLeft, ShiftRight, And, Or, Xor, Less,
    LessEqual, Greater, GreaterEqual, Equal, NotEqual, LogicalAnd, LogicalOr, Comma, Index,
    // Compound assignments, in the order of syntax::BinaryOp.
    MultiplyAssign, DivideAssign, RemainderAssign, AddAssign, SubtractAssign, ShiftLeftAssign,
    ShiftRightAssign, AndAssign, OrAssign, XorAssign,
    // Other operators. Store is the target of a plain assignment, and only starts nestings.
    Assign, Store, Conditional,
    // Calls.
    Call, IndirectCall, Printf, Putchar, Malloc, Exit, Qsort, LibraryWord, LibraryInt, Assert,
    VaStart, VaArg,
    // Statements and their clauses.
    Evaluate, Declaration, Block, Return, If, Else, While, Do, For, Switch, Break, Continue, Throw,
    Try, Catch, Finally,
    // Special forms of statements.
    EmptyStatement, ReturnNothing, ThrowNothing, NegativeLabel, CatchAny, SeveralHandlers,
    // Special forms of expressions.
    WideLiteral, WideLabel, EffectsInArguments, EffectsInAssignment, EffectsInOperands,
    SpelledNumber, OddString, ComputedPlace, StackArguments, DeepExpression,
    // Declarations and names. OddName only starts the names that `odd_name_feature` gives.
    DeclaratorList, GlobalInitialiser, OddType, OddName, ShadowsLocal, ShadowsGlobal,
    ShadowsFunction, ShadowsPredefined,
    // Functions.
    ManyLocals, Recursion, ForwardCall, SeveralParameters, MainParameters,
};
// clang-format on

/// What becomes of a shrunk program's feature in its bug signature.
enum class SignatureRole : std::uint8_t {
    /// Any program needs the feature to hold a value and print it, so it is always left out.
    Commonplace,
    /// The feature is left out if the program has a defining feature.
    Ordinary,
    /// The feature is kept even beside a defining feature.
    Supporting,
    /// If shrinking could not remove the feature, the bug is about it, whatever operator shows it.
    Defining
};

/// How much the generator gives up by avoiding a feature.
enum class Breadth : std::uint8_t {
    /// The feature is a whole construct.
    Broad,
    /// A program can do without the feature and still use every construct.
    Narrow
};

struct FeatureInfo {
    /// The feature itself, or the outer construct of a nesting.
    Feature base;
    SignatureRole role;
    Breadth breadth;
};

std::string_view feature_name(Feature feature);
bool is_commonplace(Feature feature);

/// The name for `inner` as an operand of `outer`, such as "*.0:[]". All of a call's arguments and
/// all of a statement's expressions count as operand 0.
std::string operand_nesting(Feature outer, int operand, Feature inner);
/// The name for the statement `inner` inside `outer`, such as "finally:return".
std::string statement_nesting(Feature outer, Feature inner);
/// The name for an identifier that is not plain, such as "odd-name:global:assembler".
std::string odd_name_feature(Role role, NameClass name_class);

/// Absent if no ±C program has a feature of this name.
std::optional<FeatureInfo> find_feature(std::string_view name);

}  // namespace pmc::gen
