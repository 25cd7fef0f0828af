#include "gen/features/feature_table.hpp"

#include <array>
#include <span>
#include <unordered_map>

#include "support/enum_names.hpp"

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
    {Feature::Literal, "literal", Commonplace, Broad},
    {Feature::String, "string", Commonplace, Broad},
    {Feature::Local, "local", Commonplace, Broad},
    {Feature::Global, "global", Ordinary, Broad},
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
    {Feature::Index, "[]", Ordinary, Broad},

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

    {Feature::Assign, "=", Commonplace, Broad},
    {Feature::Store, "store", Ordinary, Broad},
    {Feature::Conditional, "?:", Ordinary, Broad},

    {Feature::Call, "call", Ordinary, Broad},
    {Feature::IndirectCall, "indirect-call", Defining, Narrow},
    {Feature::Printf, "printf", Commonplace, Broad},
    {Feature::Putchar, "putchar", Commonplace, Broad},
    {Feature::Malloc, "malloc", Commonplace, Broad},
    {Feature::Exit, "exit", Ordinary, Broad},
    {Feature::Qsort, "qsort", Ordinary, Broad},
    {Feature::LibraryWord, "library-word", Defining, Narrow},
    {Feature::LibraryInt, "library-int", Ordinary, Narrow},
    {Feature::Assert, "assert", Ordinary, Broad},
    {Feature::VaStart, "va_start", Ordinary, Broad},
    {Feature::VaArg, "va_arg", Ordinary, Broad},

    {Feature::Evaluate, "evaluate", Commonplace, Broad},
    {Feature::Declaration, "declaration", Commonplace, Broad},
    {Feature::Block, "block", Commonplace, Broad},
    {Feature::Return, "return", Commonplace, Broad},
    {Feature::If, "if", Ordinary, Broad},
    {Feature::Else, "else", Ordinary, Broad},
    {Feature::While, "while", Ordinary, Broad},
    {Feature::Do, "do", Ordinary, Broad},
    {Feature::For, "for", Ordinary, Broad},
    {Feature::Switch, "switch", Supporting, Broad},
    {Feature::Break, "break", Ordinary, Broad},
    {Feature::Continue, "continue", Ordinary, Broad},
    {Feature::Throw, "throw", Ordinary, Broad},
    {Feature::Try, "try", Supporting, Broad},
    {Feature::Catch, "catch", Ordinary, Broad},
    {Feature::Finally, "finally", Ordinary, Broad},

    {Feature::EmptyStatement, "empty-statement", Ordinary, Narrow},
    {Feature::ReturnNothing, "return-nothing", Ordinary, Narrow},
    {Feature::ThrowNothing, "throw-nothing", Ordinary, Narrow},
    {Feature::NegativeLabel, "negative-label", Ordinary, Narrow},
    {Feature::CatchAny, "catch-any", Ordinary, Narrow},
    {Feature::SeveralHandlers, "several-handlers", Ordinary, Narrow},

    {Feature::WideLiteral, "wide-literal", Supporting, Narrow},
    {Feature::WideLabel, "wide-label", Supporting, Narrow},
    {Feature::EffectsInArguments, "effects-in-arguments", Supporting, Narrow},
    {Feature::EffectsInAssignment, "effects-in-assignment", Supporting, Narrow},
    {Feature::EffectsInOperands, "effects-in-operands", Supporting, Narrow},
    {Feature::SpelledNumber, "spelled-number", Defining, Narrow},
    {Feature::OddString, "odd-string", Defining, Narrow},
    {Feature::ComputedPlace, "computed-place", Defining, Narrow},
    {Feature::StackArguments, "stack-arguments", Defining, Narrow},
    {Feature::DeepExpression, "deep-expression", Defining, Narrow},

    {Feature::DeclaratorList, "declarator-list", Defining, Narrow},
    {Feature::GlobalInitialiser, "global-initialiser", Defining, Narrow},
    {Feature::OddType, "odd-type", Defining, Narrow},
    {Feature::OddName, "odd-name", Defining, Narrow},
    {Feature::ShadowsLocal, "shadows-local", Defining, Narrow},
    {Feature::ShadowsGlobal, "shadows-global", Defining, Narrow},
    {Feature::ShadowsFunction, "shadows-function", Defining, Narrow},
    {Feature::ShadowsPredefined, "shadows-predefined", Defining, Narrow},

    {Feature::ManyLocals, "many-locals", Defining, Narrow},
    {Feature::Recursion, "recursion", Ordinary, Broad},
    {Feature::ForwardCall, "forward-call", Ordinary, Narrow},
    {Feature::SeveralParameters, "several-parameters", Ordinary, Narrow},
    {Feature::MainParameters, "main-parameters", Ordinary, Narrow},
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

std::span<const FeatureRow> rows_between(Feature first, Feature last) {
    return {&row_of(first), &row_of(last) + 1};
}

using FeatureIndex = std::unordered_map<std::string, FeatureInfo>;

/// The table's rows and every composite name that can be made of them. A nesting is narrow, and has
/// the role of its outer construct. A commonplace construct starts no nesting.
FeatureIndex index_features() {
    constexpr int most_operands = 3;
    const auto expressions = rows_between(Feature::Literal, Feature::VaArg);
    const auto statements = rows_between(Feature::Evaluate, Feature::Finally);
    FeatureIndex index;
    for (const FeatureRow& row : feature_table)
        index.emplace(row.name, FeatureInfo{row.feature, row.role, row.breadth});
    for (const FeatureRow& outer : rows_between(Feature::Plus, Feature::Finally)) {
        if (outer.role == Commonplace) continue;
        const FeatureInfo nesting{outer.feature, outer.role, Narrow};
        for (const FeatureRow& inner : expressions) {
            for (int operand = 0; operand < most_operands; ++operand)
                index.emplace(operand_nesting(outer.feature, operand, inner.feature), nesting);
        }
        if (outer.feature < statements.front().feature) continue;
        for (const FeatureRow& inner : statements)
            index.emplace(statement_nesting(outer.feature, inner.feature), nesting);
    }
    const FeatureRow& odd = row_of(Feature::OddName);
    for (const Role role : {Role::Local, Role::Global, Role::Function, Role::Exception}) {
        for (const NameClass name_class :
             {NameClass::Assembler, NameClass::Library, NameClass::Predefined, NameClass::Other})
            index.emplace(odd_name_feature(role, name_class),
                          FeatureInfo{odd.feature, odd.role, odd.breadth});
    }
    return index;
}

}  // namespace

std::string_view feature_name(Feature feature) { return row_of(feature).name; }

bool is_commonplace(Feature feature) { return row_of(feature).role == Commonplace; }

std::string operand_nesting(Feature outer, int operand, Feature inner) {
    return std::string(feature_name(outer))
        .append(".")
        .append(std::to_string(operand))
        .append(":")
        .append(feature_name(inner));
}

std::string statement_nesting(Feature outer, Feature inner) {
    return std::string(feature_name(outer)).append(":").append(feature_name(inner));
}

std::string odd_name_feature(Role role, NameClass name_class) {
    constexpr auto roles = enum_names<Role>(":local:", ":global:", ":function:", ":exception:");
    constexpr auto classes =
        enum_names<NameClass>("", "assembler", "library", "predefined", "other");
    return std::string(feature_name(Feature::OddName))
        .append(roles[role])
        .append(classes[name_class]);
}

std::optional<FeatureInfo> find_feature(std::string_view name) {
    static const FeatureIndex index = index_features();
    const auto found = index.find(std::string(name));
    return found == index.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace pmc::gen
