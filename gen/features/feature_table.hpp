// Every feature of a ±C program, with its name and its class. Cases and reports store the names, so
// a name must never change. To add a feature, give it an enumerator here and a row in
// feature_table.cpp, and emit it in features.cpp or name_features.cpp.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "gen/features/name_class.hpp"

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
    EmptyStatement, BareBlock, ReturnNothing, ThrowNothing, NegativeLabel, DefaultLabel, CatchAny,
    SeveralHandlers,
    // Special forms of expressions.
    WideLiteral, WideLabel, EffectsInArguments, EffectsInAssignment, EffectsInOperands,
    SpelledNumber, OddString, ComputedPlace, StackArguments, DeepExpression,
    // Declarations and names. OddName only starts the names that `odd_name_feature` gives.
    DeclaratorList, GlobalInitialiser, OddType, OddName, ShadowsLocal, ShadowsGlobal,
    ShadowsFunction, ShadowsPredefined,
    // Functions.
    ManyLocals, Recursion, ForwardCall, SeveralParameters, MainParameters, Parameter, FallsOffEnd,
    MainFallsOffEnd, CalledMain, NestedCall, GlobalDeclaration, Variadic,
    // Side effects whose value is used.
    AssignmentValue, CompoundAssignmentValue, IncrementValue,
    // Initialisers.
    LocalInitialiser, InitialiserInList,
    // Families of constructs, for a bug that every member has.
    Comparison, Division, Shift, Logical, CompoundAssignment, Increment, Loop,
    // Fine features, named "coarse:fine". A program that has one also has the coarse feature.
    HexadecimalNumber, OctalNumber, SuffixedNumber, CharacterNumber, LetterEscapeNumber,
    OctalEscapeNumber, SignEscapeNumber, AdjacentStrings, LetterEscapeInString, OctalEscapeInString,
    SignEscapeInString, ZeroInString, ControlInString, HighByteInString, QuoteInString,
    BackslashInString, PercentInString, GlobalNumber, GlobalString, GlobalConstant, GlobalOperator,
    RepeatedInList, ReadsEarlierInList, CompoundInList, LongType, CharType, VoidType, PointerType,
    ShadowsConstant, ShadowsStream, CallsShadow, CatchAnyBeforeNamed,
};
// clang-format on

/// What becomes of a shrunk program's feature in its bug signature.
enum class SignatureRole : std::uint8_t {
    /// The feature is always left out. Either any program needs it to hold a value and print it, or
    /// it is a family, which says less than its member.
    Commonplace,
    /// The feature is kept.
    Ordinary
};

/// How much the generator gives up by avoiding a feature, from the least to the most.
enum class Breadth : std::uint8_t {
    /// A program can do without the feature and still use every construct.
    Narrow,
    /// The feature is a whole construct, or covers several narrow features.
    Broad,
    /// Many constructs go with the feature.
    Basic,
    /// No useful program is without the feature.
    Essential
};

/// What the cumulative features count. A call with four arguments has "arguments>=3" and
/// "arguments>=4".
enum class Counted : std::uint8_t { Arguments, Parameters, Locals, CaseLabels };
inline constexpr std::size_t least_count = 3;
inline constexpr std::size_t greatest_count = 32;

/// The number of a feature, simple or composite. It is never stored.
enum class FeatureId : std::uint16_t {};
inline constexpr std::size_t feature_id_bound = 1U << 14U;

constexpr FeatureId id_of(Feature feature) { return static_cast<FeatureId>(feature); }
/// `inner` as an operand of `outer`, such as "*.0:[]". All of a call's arguments and all of a
/// statement's expressions count as operand 0.
FeatureId operand_nesting(Feature outer, int operand, Feature inner);
/// The statement `inner` inside `outer`, such as "finally:return".
FeatureId statement_nesting(Feature outer, Feature inner);
/// An identifier that is not plain, such as "odd-name:global:assembler".
FeatureId odd_name_feature(Role role, NameClass name_class);
/// Such as "arguments>=7". The count lies between `least_count` and `greatest_count`.
FeatureId count_feature(Counted counted, std::size_t count);
/// An assignment or an increment whose value is used, such as "value-of:x++".
FeatureId value_feature(Feature effect);
/// Such as "library:strchr". These features have no number, because the library has no fixed list.
std::string library_feature(std::string_view function);
/// A predefined constant or stream by its name, such as "constant:EOF". These have no number
/// either.
std::string predefined_feature(Feature kind, std::string_view name);

std::string_view feature_name(Feature feature);
std::string feature_name(FeatureId id);
bool is_commonplace(Feature feature);

struct FeatureInfo {
    /// The feature itself, or the construct that a composite feature is about.
    Feature base;
    SignatureRole role;
    Breadth breadth;
    std::optional<FeatureId> id;
    /// For a cumulative feature, the one with the next higher count.
    std::optional<FeatureId> narrower;
    /// For a fine feature, the coarse one that it is a kind of.
    std::optional<Feature> coarse;
};

/// Absent if no ±C program has a feature of this name.
std::optional<FeatureInfo> find_feature(std::string_view name);

}  // namespace pmc::gen
