// Lists the contexts that the programs of a dialect can reach, which is the denominator of context
// coverage. A context is a rule, one of its premises, the rule that concluded that premise, and the
// resulting flag.
//
// A table gives each rule a shape: the sort of term that it applies to, the ways in which it can
// end, and the sorts and endings that each premise accepts. A context is possible when the inner
// rule's sort and ending fit the premise, and the dialect's grammar allows the nesting.
#include <algorithm>
#include <array>
#include <initializer_list>
#include <vector>

#include "oracle/oracle.hpp"
#include "oracle/rules/rules.hpp"

namespace pmc::oracle {
namespace {

/// A bit set of the ways in which a judgement can end. An ending under nil is split by the kind of
/// value.
using Endings = std::uint16_t;
namespace ends {
constexpr Endings zero = 1;
constexpr Endings nonzero = 2;
constexpr Endings address = 4;
constexpr Endings brk = 8;
constexpr Endings cnt = 16;
constexpr Endings ret = 32;
constexpr Endings thrown = 64;
constexpr Endings number = zero | nonzero;
constexpr Endings truthy = nonzero | address;
constexpr Endings nil = number | address;
constexpr Endings any_value = nil | thrown;
constexpr Endings leaving = ret | thrown;
constexpr Endings raised = brk | cnt | leaving;
constexpr Endings any = nil | raised;

/// The endings of each flag, indexed by Flag.
constexpr std::array<Endings, flag_count> by_flag{nil, brk, cnt, ret, thrown};
}  // namespace ends

/// A bit set of sorts of term.
using Sorts = std::uint16_t;
namespace sort {
constexpr Sorts operation = 1;
constexpr Sorts address_of = 2;
constexpr Sorts flag_in_unary = 4;
constexpr Sorts other_expression = 8;
constexpr Sorts nonempty_block = 16;
constexpr Sorts empty_block = 32;
constexpr Sorts tested_loop = 64;
constexpr Sorts declaration = 128;
constexpr Sorts empty_declaration = 256;
constexpr Sorts other_statement = 512;
constexpr Sorts empty_sequence = 1024;
constexpr Sorts place = address_of | flag_in_unary;
constexpr Sorts expression = operation | place | other_expression;
constexpr Sorts block = nonempty_block | empty_block;
constexpr Sorts statement = block | tested_loop | other_statement;
}  // namespace sort

struct PremiseShape {
    std::string_view name;
    Sorts sorts = 0;
    Endings endings = 0;
};

/// The shape of a rule that starts under nil. A rule that only skips code has the sort 0.
struct RuleShape {
    Sorts sort = 0;
    Endings endings = 0;
    std::array<PremiseShape, premise_count> premises{};
};

using Shapes = std::array<RuleShape, rule_count>;

void add_shape(Shapes& shapes, std::initializer_list<RuleId> rules, const RuleShape& shape) {
    for (const RuleId rule : rules) shapes.at(index_of(rule)) = shape;
}

// clang-format off
void add_expression_shapes(Shapes& shapes) {
    using enum RuleId;
    using namespace ends;
    using namespace sort;
    const auto add = [&](std::initializer_list<RuleId> rules, const RuleShape& shape) {
        add_shape(shapes, rules, shape);
    };
    const auto operands = [](Endings right, Endings left) {
        return std::array<PremiseShape, premise_count>{
            {{"right operand", expression, right}, {"left operand", expression, left}}};
    };
    const PremiseShape index{"index", expression, number};
    const PremiseShape array{"array", expression, address};
    const PremiseShape value{"value", expression, nil};
    const PremiseShape target{"place", place, nil};

    add({Var}, {other_expression, nil});
    add({Cst}, {other_expression, number});
    add({Str}, {other_expression, address});
    add({Idx}, {other_expression, nil, {index, array}});
    add({Neg, Not}, {other_expression, number, {{{"operand", expression, number}}}});
    add({VarAddress}, {address_of, address});
    add({IdxAddress}, {address_of, address, {index, array}});
    add({PtrAddress}, {address_of, address, {{{"operand", expression, address}}}});
    add({Ptr}, {other_expression, nil, {{{"operand", expression, address}}}});
    // The operand ends with nil only if it is the index of a place whose array throws.
    add({Op1Chi}, {flag_in_unary, thrown,
                   {{{"operand", expression, number | thrown}, {"array", expression, thrown}}}});
    add({Add, Sub}, {operation, nil, operands(nil, nil)});
    add({Mul, Shl, Shr, And, Ior, Xor}, {operation, number, operands(number, number)});
    add({Div, Mod}, {operation, number, operands(nonzero, number)});
    add({Op2Chi, CmpChi}, {other_expression, thrown, operands(any_value, thrown)});
    add({EqTrue, LtTrue, LeTrue}, {other_expression, nonzero, operands(nil, nil)});
    add({EqFalse, LtFalse, LeFalse}, {other_expression, zero, operands(nil, nil)});
    add({Set}, {other_expression, nil, {value, target}});
    add({Opset}, {other_expression, nil, {{value, target, {"operation", operation, nil}}}});
    add({SetChi, OpsetChi}, {other_expression, thrown,
                             {{{"value", expression, any_value}, {"place", place, thrown}}}});
    add({PostUp, PostDown, PreUp, PreDown}, {other_expression, nil, {target}});
    add({TernFalse}, {other_expression, any_value,
                      {{{"condition", expression, zero}, {"branch", expression, any_value}}}});
    add({TernTrue}, {other_expression, any_value,
                     {{{"condition", expression, truthy}, {"branch", expression, any_value}}}});
    add({TernChi}, {other_expression, thrown, {{{"condition", expression, thrown}}}});
    add({Seq}, {other_expression | empty_sequence, any_value,
                {{{"first", expression, any_value}, {"last", expression, any_value}}}});
    add({Call}, {other_expression, any_value,
                 {{{"argument", expression, nil}, {"body", nonempty_block, nil | leaving}}}});
    add({CallChi}, {other_expression, thrown, {{{"argument", expression, any_value}}}});
}

void add_statement_shapes(Shapes& shapes) {
    using enum RuleId;
    using namespace ends;
    using namespace sort;
    const auto add = [&](std::initializer_list<RuleId> rules, const RuleShape& shape) {
        add_shape(shapes, rules, shape);
    };
    const auto body = [](Endings endings) { return PremiseShape{"body", statement, endings}; };
    const auto finally = [](Endings endings) { return PremiseShape{"finally", statement, endings}; };
    const PremiseShape none;
    const PremiseShape holds{"condition", expression, truthy};
    const PremiseShape fails{"condition", expression, zero};
    const PremiseShape throws{"condition", expression, thrown};
    const PremiseShape step{"step", expression, any_value};
    const PremiseShape no_step{"step", empty_sequence, nil};
    const PremiseShape next{"next turn", tested_loop, nil | leaving};
    const PremiseShape branch{"branch", statement, any};

    add({Expr}, {other_statement, any_value, {{{"expression", expression, any_value}}}});
    add({IfFalse}, {other_statement, any, {fails, branch}});
    add({IfTrue}, {other_statement, any, {holds, branch}});
    add({IfChi}, {other_statement, thrown, {throws}});
    add({Block1}, {nonempty_block, any, {{{"statement", statement | declaration | empty_declaration, any},
                                          none, none, {"rest", block, any}}}});
    add({Block0}, {empty_block, nil});
    add({WhileEnd}, {tested_loop, nil, {fails}});
    add({WhileChi}, {tested_loop, thrown, {throws}});
    add({WhileOnce}, {tested_loop, nil | leaving, {holds, body(nil | leaving), step, next}});
    add({WhileCnt}, {tested_loop, nil | leaving, {holds, body(cnt), step, next}});
    add({WhileBrk}, {tested_loop, nil, {holds, body(brk)}});
    add({DoOnce}, {other_statement, nil | leaving, {none, body(nil | leaving), no_step, next}});
    add({DoCnt}, {other_statement, nil | leaving, {none, body(cnt), no_step, next}});
    add({DoBrk}, {other_statement, nil, {none, body(brk)}});
    add({Break}, {other_statement, brk});
    add({Continue}, {other_statement, cnt});
    add({ReturnNone}, {other_statement, ret});
    add({ReturnSome}, {other_statement, ret, {{{"value", expression, nil}}}});
    add({Throw}, {other_statement, thrown, {{{"value", expression, nil}}}});
    add({ReturnSomeChi, ThrowChi}, {other_statement, thrown, {{{"value", expression, thrown}}}});
    add({Local0}, {empty_declaration, nil});
    add({Local1}, {declaration, any_value, {{{"initialiser", expression, nil}, none, none,
                                             {"rest", declaration | empty_declaration, any_value}}}});
    add({Local1Chi}, {declaration, thrown, {{{"initialiser", expression, thrown}}}});
    add({Switch}, {other_statement, any & ~brk,
                   {{{"subject", expression, number}, {"arms", nonempty_block, any}}}});
    add({SwitchChi}, {other_statement, thrown, {{{"subject", expression, thrown}}}});
    add({TryNil}, {other_statement, any, {body(nil), none, finally(any)}});
    add({TryPass}, {other_statement, thrown, {body(thrown), none, finally(nil)}});
    add({TryReplace}, {other_statement, raised, {body(thrown), none, finally(raised)}});
    add({TryBind, TryUnbound, TryAny},
        {other_statement, any, {{body(thrown), {"handler", statement, any}, finally(any)}}});
    add({TryRet}, {other_statement, leaving, {body(ret), none, finally(any)}});
}
// clang-format on

const Shapes& rule_shapes() {
    static const Shapes shapes = [] {
        Shapes all{};
        add_expression_shapes(all);
        add_statement_shapes(all);
        return all;
    }();
    return shapes;
}

struct ContextParts {
    explicit ContextParts(std::uint32_t number)
        : rule(number / flag_count / rule_count / premise_count),
          position(number / flag_count / rule_count % premise_count),
          inner(number / flag_count % rule_count),
          flag(number % flag_count) {}

    [[nodiscard]] const PremiseShape& premise() const {
        return rule_shapes().at(rule).premises.at(position);
    }
    [[nodiscard]] const RuleShape& inner_shape() const { return rule_shapes().at(inner); }
    [[nodiscard]] Endings endings() const {
        return premise().endings & inner_shape().endings & ends::by_flag.at(flag);
    }

    std::size_t rule;
    std::size_t position;
    std::size_t inner;
    std::size_t flag;
};

bool is_try(std::size_t rule) {
    return rule >= index_of(RuleId::TryChi) && rule <= index_of(RuleId::TryRet);
}

/// In the full language, `return` may not appear in the body of a `try`.
bool fits_full_grammar(const ContextParts& parts) {
    return !is_try(parts.rule) || parts.position != 0 ||
           parts.inner != index_of(RuleId::ReturnSomeChi);
}

/// Whether the grammar of the smaller dialects allows the context, given that they have both rules.
bool fits_base_grammar(const ContextParts& parts) {
    const Sorts wanted = parts.premise().sorts;
    const Sorts inner = parts.inner_shape().sort;
    if (is_try(parts.rule)) return (inner & sort::block) != 0;
    if (inner == sort::address_of) return wanted == sort::place;
    // Declarations only open a block, and their only initialisers are the arguments of a call.
    if (parts.rule == index_of(RuleId::Local1)) {
        return parts.position == tail_premise ? parts.flag == 0
                                              : parts.inner == index_of(RuleId::Cst);
    }
    if (inner == sort::declaration)
        return parts.rule == index_of(RuleId::Block1) && parts.flag == 0;
    // Only `x` and `x[e]` are places, and a variable cannot throw.
    if (parts.rule == index_of(RuleId::IdxAddress) && parts.position == 1) {
        return parts.inner == index_of(RuleId::Var);
    }
    if (parts.rule == index_of(RuleId::Op1Chi)) return parts.position == 0 && parts.flag != 0;
    return true;
}

std::vector<std::uint32_t> list_contexts(syntax::Dialect dialect) {
    const Endings endings = dialect == syntax::Dialect::Pmc   ? ends::any
                            : dialect == syntax::Dialect::Cmm ? ends::nil | ends::ret
                                                              : ends::nil | ends::leaving;
    std::vector<std::uint32_t> numbers;
    for (std::uint32_t number = 0; number < context_count; ++number) {
        const ContextParts parts(number);
        if ((parts.premise().sorts & parts.inner_shape().sort) != 0 &&
            (parts.endings() & endings) != 0 &&
            (rule_shapes().at(parts.rule).endings & endings) != 0 &&
            is_reachable(parts.rule, dialect) && is_reachable(parts.inner, dialect) &&
            (dialect == syntax::Dialect::Pmc ? fits_full_grammar(parts)
                                             : fits_base_grammar(parts))) {
            numbers.push_back(number);
        }
    }
    return numbers;
}

}  // namespace

bool is_idle_context(std::uint32_t context) {
    const ContextParts parts(context);
    return parts.flag == 0 && parts.endings() == 0 && (parts.premise().endings & ends::nil) != 0 &&
           (parts.inner_shape().endings & ends::nil) != 0;
}

std::span<const std::uint32_t> possible_contexts(syntax::Dialect dialect) {
    static const std::array by_dialect{list_contexts(syntax::Dialect::Cmm),
                                       list_contexts(syntax::Dialect::CmmExceptions),
                                       list_contexts(syntax::Dialect::Pmc)};
    return by_dialect.at(static_cast<std::size_t>(dialect));
}

std::uint32_t context_bound() { return context_count; }

Context context(std::uint32_t number) {
    constexpr std::array<std::string_view, flag_count> flags{"nil", "brk", "cnt", "ret",
                                                             "exception"};
    const ContextParts parts(number);
    return {parts.rule, parts.inner, parts.premise().name, flags.at(parts.flag)};
}

std::string context_name(std::uint32_t number) {
    const Context parts = context(number);
    return std::string(rules()[parts.rule].name) + " / " + std::string(parts.premise) + " / " +
           std::string(rules()[parts.inner_rule].name) + " / " + std::string(parts.flag);
}

}  // namespace pmc::oracle
