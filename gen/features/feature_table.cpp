// The table of simple features, and the numbering of composite ones. Each kind of composite feature
// has a range of numbers, in which a feature's place is computed from its parts. A walk of a tree
// can therefore note features in a bit set, without making a string.

#include "gen/features/feature_table.hpp"

#include <array>
#include <unordered_map>

namespace pmc::gen {
namespace {

struct FeatureRow {
    Feature feature;
    std::string_view name;
    SignatureRole role;
    Breadth breadth;
};

using enum SignatureRole;
using enum Breadth;

constexpr auto feature_table = std::to_array<FeatureRow>({
    {Feature::Literal, "literal", Commonplace, Essential},
    {Feature::String, "string", Commonplace, Essential},
    {Feature::Local, "local", Commonplace, Basic},
    {Feature::Global, "global", Ordinary, Basic},
    {Feature::Function, "function", Ordinary, Broad},
    {Feature::Constant, "constant", Ordinary, Broad},
    {Feature::Stream, "stream", Ordinary, Broad},
    {Feature::LibraryFunction, "library-function", Ordinary, Narrow},

    {Feature::Plus, "+x", Ordinary, Broad},
    {Feature::Minus, "-x", Ordinary, Broad},
    {Feature::Complement, "~x", Ordinary, Broad},
    {Feature::Not, "!x", Ordinary, Broad},
    {Feature::AddressOf, "&x", Ordinary, Broad},
    {Feature::Dereference, "*x", Ordinary, Broad},
    {Feature::PreIncrement, "++x", Ordinary, Broad},
    {Feature::PreDecrement, "--x", Ordinary, Broad},
    {Feature::PostIncrement, "x++", Ordinary, Broad},
    {Feature::PostDecrement, "x--", Ordinary, Broad},

    {Feature::Multiply, "*", Ordinary, Broad},
    {Feature::Divide, "/", Ordinary, Broad},
    {Feature::Remainder, "%", Ordinary, Broad},
    {Feature::Add, "+", Ordinary, Broad},
    {Feature::Subtract, "-", Ordinary, Broad},
    {Feature::ShiftLeft, "<<", Ordinary, Broad},
    {Feature::ShiftRight, ">>", Ordinary, Broad},
    {Feature::And, "&", Ordinary, Broad},
    {Feature::Or, "|", Ordinary, Broad},
    {Feature::Xor, "^", Ordinary, Broad},
    {Feature::Less, "<", Ordinary, Broad},
    {Feature::LessEqual, "<=", Ordinary, Broad},
    {Feature::Greater, ">", Ordinary, Broad},
    {Feature::GreaterEqual, ">=", Ordinary, Broad},
    {Feature::Equal, "==", Ordinary, Broad},
    {Feature::NotEqual, "!=", Ordinary, Broad},
    {Feature::LogicalAnd, "&&", Ordinary, Broad},
    {Feature::LogicalOr, "||", Ordinary, Broad},
    {Feature::Comma, ",", Ordinary, Broad},
    {Feature::Index, "[]", Ordinary, Basic},

    {Feature::MultiplyAssign, "*=", Ordinary, Broad},
    {Feature::DivideAssign, "/=", Ordinary, Broad},
    {Feature::RemainderAssign, "%=", Ordinary, Broad},
    {Feature::AddAssign, "+=", Ordinary, Broad},
    {Feature::SubtractAssign, "-=", Ordinary, Broad},
    {Feature::ShiftLeftAssign, "<<=", Ordinary, Broad},
    {Feature::ShiftRightAssign, ">>=", Ordinary, Broad},
    {Feature::AndAssign, "&=", Ordinary, Broad},
    {Feature::OrAssign, "|=", Ordinary, Broad},
    {Feature::XorAssign, "^=", Ordinary, Broad},

    {Feature::Assign, "=", Commonplace, Essential},
    {Feature::Store, "store", Ordinary, Broad},
    {Feature::Conditional, "?:", Ordinary, Broad},

    {Feature::Call, "call", Ordinary, Basic},
    {Feature::IndirectCall, "indirect-call", Ordinary, Broad},
    {Feature::Printf, "printf", Commonplace, Essential},
    {Feature::Putchar, "putchar", Commonplace, Broad},
    {Feature::Malloc, "malloc", Commonplace, Basic},
    {Feature::Exit, "exit", Ordinary, Broad},
    {Feature::Qsort, "qsort", Ordinary, Broad},
    {Feature::LibraryWord, "library-word", Ordinary, Broad},
    {Feature::LibraryInt, "library-int", Ordinary, Broad},
    {Feature::Assert, "assert", Ordinary, Broad},
    {Feature::VaStart, "va_start", Ordinary, Broad},
    {Feature::VaArg, "va_arg", Ordinary, Broad},

    {Feature::Evaluate, "evaluate", Commonplace, Essential},
    {Feature::Declaration, "declaration", Commonplace, Basic},
    {Feature::Block, "block", Commonplace, Essential},
    {Feature::Return, "return", Commonplace, Essential},
    {Feature::If, "if", Ordinary, Basic},
    {Feature::Else, "else", Ordinary, Broad},
    {Feature::While, "while", Ordinary, Broad},
    {Feature::Do, "do", Ordinary, Broad},
    {Feature::For, "for", Ordinary, Broad},
    {Feature::Switch, "switch", Ordinary, Broad},
    {Feature::Break, "break", Ordinary, Broad},
    {Feature::Continue, "continue", Ordinary, Broad},
    {Feature::Throw, "throw", Ordinary, Broad},
    {Feature::Try, "try", Ordinary, Broad},
    {Feature::Catch, "catch", Ordinary, Broad},
    {Feature::Finally, "finally", Ordinary, Broad},

    {Feature::EmptyStatement, "empty-statement", Ordinary, Narrow},
    {Feature::BareBlock, "bare-block", Ordinary, Narrow},
    {Feature::ReturnNothing, "return-nothing", Ordinary, Narrow},
    {Feature::ThrowNothing, "throw-nothing", Ordinary, Narrow},
    {Feature::NegativeLabel, "negative-label", Ordinary, Narrow},
    {Feature::DefaultLabel, "default-label", Ordinary, Narrow},
    {Feature::CatchAny, "catch-any", Ordinary, Narrow},
    {Feature::SeveralHandlers, "several-handlers", Ordinary, Narrow},

    {Feature::WideLiteral, "wide-literal", Ordinary, Narrow},
    {Feature::WideLabel, "wide-label", Ordinary, Narrow},
    {Feature::EffectsInArguments, "effects-in-arguments", Ordinary, Narrow},
    {Feature::EffectsInAssignment, "effects-in-assignment", Ordinary, Narrow},
    {Feature::EffectsInOperands, "effects-in-operands", Ordinary, Narrow},
    {Feature::SpelledNumber, "spelled-number", Ordinary, Narrow},
    {Feature::OddString, "odd-string", Ordinary, Narrow},
    {Feature::ComputedPlace, "computed-place", Ordinary, Narrow},
    {Feature::StackArguments, "stack-arguments", Ordinary, Broad},
    {Feature::DeepExpression, "deep-expression", Ordinary, Narrow},

    {Feature::DeclaratorList, "declarator-list", Ordinary, Broad},
    {Feature::GlobalInitialiser, "global-initialiser", Ordinary, Narrow},
    {Feature::OddType, "odd-type", Ordinary, Narrow},
    {Feature::OddName, "odd-name", Ordinary, Narrow},
    {Feature::ShadowsLocal, "shadows-local", Ordinary, Narrow},
    {Feature::ShadowsGlobal, "shadows-global", Ordinary, Narrow},
    {Feature::ShadowsFunction, "shadows-function", Ordinary, Narrow},
    {Feature::ShadowsPredefined, "shadows-predefined", Ordinary, Narrow},

    {Feature::ManyLocals, "many-locals", Ordinary, Broad},
    {Feature::Recursion, "recursion", Ordinary, Broad},
    {Feature::ForwardCall, "forward-call", Ordinary, Narrow},
    {Feature::SeveralParameters, "several-parameters", Ordinary, Broad},
    {Feature::MainParameters, "main-parameters", Ordinary, Narrow},
    {Feature::Parameter, "parameter", Ordinary, Basic},
    {Feature::FallsOffEnd, "falls-off-end", Ordinary, Narrow},
    {Feature::MainFallsOffEnd, "main-falls-off-end", Ordinary, Narrow},
    {Feature::CalledMain, "called-main", Ordinary, Narrow},
    {Feature::NestedCall, "nested-call", Ordinary, Broad},
    {Feature::GlobalDeclaration, "global-declaration", Ordinary, Basic},
    {Feature::Variadic, "variadic", Ordinary, Broad},

    {Feature::AssignmentValue, "assignment-value", Ordinary, Broad},
    {Feature::CompoundAssignmentValue, "compound-assignment-value", Ordinary, Broad},
    {Feature::IncrementValue, "increment-value", Ordinary, Broad},

    {Feature::LocalInitialiser, "local-initialiser", Commonplace, Broad},
    {Feature::InitialiserInList, "initialiser-in-list", Ordinary, Narrow},

    {Feature::Comparison, "comparison", Commonplace, Basic},
    {Feature::Division, "division", Commonplace, Basic},
    {Feature::Shift, "shift", Commonplace, Basic},
    {Feature::Logical, "logical", Commonplace, Basic},
    {Feature::CompoundAssignment, "compound-assignment", Commonplace, Basic},
    {Feature::Increment, "increment", Commonplace, Basic},
    {Feature::Loop, "loop", Commonplace, Basic},

    {Feature::HexadecimalNumber, "spelled-number:hexadecimal", Ordinary, Narrow},
    {Feature::OctalNumber, "spelled-number:octal", Ordinary, Narrow},
    {Feature::SuffixedNumber, "spelled-number:suffix", Ordinary, Narrow},
    {Feature::CharacterNumber, "spelled-number:character", Ordinary, Narrow},
    {Feature::LetterEscapeNumber, "spelled-number:letter-escape", Ordinary, Narrow},
    {Feature::OctalEscapeNumber, "spelled-number:octal-escape", Ordinary, Narrow},
    {Feature::SignEscapeNumber, "spelled-number:sign-escape", Ordinary, Narrow},
    {Feature::AdjacentStrings, "odd-string:adjacent", Ordinary, Narrow},
    {Feature::LetterEscapeInString, "odd-string:letter-escape", Ordinary, Narrow},
    {Feature::OctalEscapeInString, "odd-string:octal-escape", Ordinary, Narrow},
    {Feature::SignEscapeInString, "odd-string:sign-escape", Ordinary, Narrow},
    {Feature::ZeroInString, "odd-string:zero", Ordinary, Narrow},
    {Feature::ControlInString, "odd-string:control", Ordinary, Narrow},
    {Feature::HighByteInString, "odd-string:high-byte", Ordinary, Narrow},
    {Feature::QuoteInString, "odd-string:quote", Ordinary, Narrow},
    {Feature::BackslashInString, "odd-string:backslash", Ordinary, Narrow},
    {Feature::PercentInString, "odd-string:percent", Ordinary, Narrow},
    {Feature::GlobalNumber, "global-initialiser:number", Ordinary, Narrow},
    {Feature::GlobalString, "global-initialiser:string", Ordinary, Narrow},
    {Feature::GlobalConstant, "global-initialiser:constant", Ordinary, Narrow},
    {Feature::GlobalOperator, "global-initialiser:operator", Ordinary, Narrow},
    {Feature::RepeatedInList, "declarator-list:repeated-name", Ordinary, Narrow},
    {Feature::ReadsEarlierInList, "initialiser-in-list:reads-earlier", Ordinary, Narrow},
    {Feature::CompoundInList, "initialiser-in-list:compound", Ordinary, Narrow},
    {Feature::LongType, "odd-type:long", Ordinary, Narrow},
    {Feature::CharType, "odd-type:char", Ordinary, Narrow},
    {Feature::VoidType, "odd-type:void", Ordinary, Narrow},
    {Feature::PointerType, "odd-type:pointer", Ordinary, Narrow},
    {Feature::ShadowsConstant, "shadows-predefined:constant", Ordinary, Narrow},
    {Feature::ShadowsStream, "shadows-predefined:stream", Ordinary, Narrow},
    {Feature::CallsShadow, "shadows-function:called", Ordinary, Narrow},
    {Feature::CatchAnyBeforeNamed, "catch-any:before-named", Ordinary, Narrow},
});

constexpr bool is_in_enum_order() {
    for (std::size_t index = 0; index < feature_table.size(); ++index) {
        if (feature_table[index].feature != static_cast<Feature>(index)) return false;
    }
    return true;
}
static_assert(is_in_enum_order(), "the rows must follow the order of Feature");

const FeatureRow& row_of(Feature feature) {
    return feature_table.at(static_cast<std::size_t>(feature));
}

template <typename Enum>
constexpr std::size_t ordinal(Enum value) {
    return static_cast<std::size_t>(value);
}

constexpr std::size_t operand_count = 3;
constexpr std::size_t expression_kinds = ordinal(Feature::VaArg) + 1;
constexpr std::size_t construct_kinds = ordinal(Feature::Finally) + 1;
constexpr std::size_t statement_kinds = construct_kinds - expression_kinds;
constexpr std::size_t role_count = ordinal(Role::Exception) + 1;
constexpr std::size_t odd_classes = ordinal(NameClass::Other);
constexpr std::size_t counted_kinds = ordinal(Counted::CaseLabels) + 1;
constexpr std::size_t counts_of_a_kind = greatest_count - least_count + 1;

constexpr std::size_t first_operand_nesting = feature_table.size();
constexpr std::size_t first_statement_nesting =
    first_operand_nesting + construct_kinds * operand_count * expression_kinds;
constexpr std::size_t first_odd_name = first_statement_nesting + statement_kinds * statement_kinds;
constexpr std::size_t first_count = first_odd_name + role_count * odd_classes;
constexpr std::size_t first_used_value = first_count + counted_kinds * counts_of_a_kind;
constexpr std::size_t id_count = first_used_value + ordinal(Feature::Assign) + 1;
static_assert(id_count <= feature_id_bound);

constexpr std::string_view library_prefix = "library:";

/// Whether the name is that of `coarse`, followed by a colon and more.
bool is_kind_of(std::string_view name, Feature coarse) {
    const std::string_view prefix = row_of(coarse).name;
    return name.starts_with(prefix) && name.substr(prefix.size()).starts_with(':');
}

struct NamedFeature {
    std::string name;
    FeatureInfo info;
};

NamedFeature composite(std::initializer_list<std::string_view> parts, Feature base,
                       SignatureRole role) {
    NamedFeature made{.info = {base, role, Narrow}};
    for (const std::string_view part : parts) made.name += part;
    return made;
}

/// The inverse of the functions that number features. A nesting has the role of its outer
/// construct.
NamedFeature feature_numbered(std::size_t id) {
    if (id >= first_used_value) {
        const FeatureRow& effect = feature_table.at(id - first_used_value);
        return composite({"value-of:", effect.name}, effect.feature, Ordinary);
    }
    if (id >= first_count) {
        constexpr std::array names{"arguments>=", "parameters>=", "locals>=", "case-labels>="};
        constexpr std::array bases{Feature::Call, Feature::SeveralParameters, Feature::Declaration,
                                   Feature::Switch};
        const std::size_t kind = (id - first_count) / counts_of_a_kind;
        const std::size_t count = (id - first_count) % counts_of_a_kind + least_count;
        NamedFeature made =
            composite({names.at(kind), std::to_string(count)}, bases.at(kind), Ordinary);
        if (count < greatest_count) made.info.narrower = static_cast<FeatureId>(id + 1);
        return made;
    }
    if (id >= first_odd_name) {
        constexpr std::array roles{":local:", ":global:", ":function:", ":exception:"};
        constexpr std::array classes{"assembler", "library", "predefined", "other"};
        const FeatureRow& odd = row_of(Feature::OddName);
        const std::size_t place = id - first_odd_name;
        return composite({odd.name, roles.at(place / odd_classes), classes.at(place % odd_classes)},
                         odd.feature, odd.role);
    }
    if (id >= first_statement_nesting) {
        const std::size_t place = id - first_statement_nesting;
        const FeatureRow& outer = feature_table.at(expression_kinds + place / statement_kinds);
        const FeatureRow& inner = feature_table.at(expression_kinds + place % statement_kinds);
        return composite({outer.name, ":", inner.name}, outer.feature, outer.role);
    }
    if (id >= first_operand_nesting) {
        constexpr std::array operands{".0:", ".1:", ".2:"};
        const std::size_t slot = (id - first_operand_nesting) / expression_kinds;
        const FeatureRow& outer = feature_table.at(slot / operand_count);
        const FeatureRow& inner = feature_table.at((id - first_operand_nesting) % expression_kinds);
        return composite({outer.name, operands.at(slot % operand_count), inner.name}, outer.feature,
                         outer.role);
    }
    const FeatureRow& row = feature_table.at(id);
    NamedFeature simple{std::string(row.name), {row.feature, row.role, row.breadth}};
    for (const FeatureRow& other : feature_table) {
        if (is_kind_of(row.name, other.feature)) simple.info.coarse = other.feature;
    }
    return simple;
}

struct NameHash : std::hash<std::string_view> {
    using is_transparent = void;  // NOLINT(readability-identifier-naming): the library's name
};
using FeatureIndex = std::unordered_map<std::string, FeatureInfo, NameHash, std::equal_to<>>;

FeatureIndex index_features() {
    FeatureIndex index(id_count);
    for (std::size_t id = 0; id < id_count; ++id) {
        NamedFeature feature = feature_numbered(id);
        feature.info.id = static_cast<FeatureId>(id);
        index.emplace(std::move(feature.name), feature.info);
    }
    return index;
}

}  // namespace

FeatureId operand_nesting(Feature outer, int operand, Feature inner) {
    const std::size_t slot = ordinal(outer) * operand_count + ordinal(operand);
    return static_cast<FeatureId>(first_operand_nesting + slot * expression_kinds + ordinal(inner));
}

FeatureId statement_nesting(Feature outer, Feature inner) {
    return static_cast<FeatureId>(first_statement_nesting +
                                  (ordinal(outer) - expression_kinds) * statement_kinds +
                                  ordinal(inner) - expression_kinds);
}

FeatureId odd_name_feature(Role role, NameClass name_class) {
    return static_cast<FeatureId>(first_odd_name + ordinal(role) * odd_classes +
                                  ordinal(name_class) - 1);
}

FeatureId count_feature(Counted counted, std::size_t count) {
    return static_cast<FeatureId>(first_count + ordinal(counted) * counts_of_a_kind + count -
                                  least_count);
}

FeatureId value_feature(Feature effect) {
    return static_cast<FeatureId>(first_used_value + ordinal(effect));
}

std::string library_feature(std::string_view function) {
    return std::string(library_prefix).append(function);
}

std::string predefined_feature(Feature kind, std::string_view name) {
    return std::string(row_of(kind).name).append(":").append(name);
}

std::string_view feature_name(Feature feature) { return row_of(feature).name; }

std::string feature_name(FeatureId id) { return feature_numbered(ordinal(id)).name; }

bool is_commonplace(Feature feature) { return row_of(feature).role == Commonplace; }

std::optional<FeatureInfo> find_feature(std::string_view name) {
    if (name.starts_with(library_prefix)) return {{Feature::LibraryFunction, Ordinary, Narrow}};
    for (const Feature kind : {Feature::Constant, Feature::Stream}) {
        if (is_kind_of(name, kind))
            return FeatureInfo{.base = kind, .role = Ordinary, .breadth = Narrow, .coarse = kind};
    }
    static const FeatureIndex index = index_features();
    const auto found = index.find(name);
    return found == index.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace pmc::gen
