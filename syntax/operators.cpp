#include "syntax/operators.hpp"

#include <array>

#include "support/enum_names.hpp"
#include "syntax/print.hpp"

namespace pmc::syntax {
namespace {

using P = Precedence;

constexpr std::array<BinarySyntax, 20> binary_syntax{{
    {"*", P::Product, P::Product, P::Prefix},
    {"/", P::Product, P::Product, P::Prefix},
    {"%", P::Product, P::Product, P::Prefix},
    {"+", P::Sum, P::Sum, P::Product},
    {"-", P::Sum, P::Sum, P::Product},
    {"<<", P::Shift, P::Sum, P::Product},
    {">>", P::Shift, P::Sum, P::Product},
    {"&", P::And, P::And, P::Equality},
    {"|", P::Or, P::Or, P::Equality},
    {"^", P::Xor, P::Xor, P::Equality},
    {"<", P::Relation, P::Relation, P::Shift},
    {"<=", P::Relation, P::Relation, P::Shift},
    {">", P::Relation, P::Relation, P::Shift},
    {">=", P::Relation, P::Relation, P::Shift},
    {"==", P::Equality, P::Equality, P::Relation},
    {"!=", P::Equality, P::Equality, P::Relation},
    {"&&", P::LogicalAnd, P::LogicalAnd, P::Or},
    {"||", P::LogicalOr, P::LogicalOr, P::LogicalAnd},
    {",", P::Comma, P::Comma, P::Assignment},
    {"[]", P::Postfix, P::Postfix, P::Comma},
}};

constexpr auto unary_spellings =
    enum_names<UnaryOp>("+", "-", "~", "!", "&", "*", "++", "--", "++", "--");

}  // namespace

const BinarySyntax& syntax_of(BinaryOp op) { return binary_syntax[static_cast<std::size_t>(op)]; }

std::optional<BinaryOp> infix_operator(std::string_view text) {
    if (text.empty()) return std::nullopt;
    for (std::size_t index = 0; index < binary_syntax.size(); ++index) {
        const std::string_view known = binary_syntax[index].spelling;
        // No operator has more than two characters.
        if (known[0] == text[0] && known.size() == text.size() && known.back() == text.back())
            return static_cast<BinaryOp>(index);
    }
    return std::nullopt;
}

std::optional<UnaryOp> prefix_operator(std::string_view text) { return unary_spellings.find(text); }

std::string_view spelling(UnaryOp op) { return unary_spellings[op]; }
std::string_view spelling(BinaryOp op) { return syntax_of(op).spelling; }

}  // namespace pmc::syntax
