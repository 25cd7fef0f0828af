// The rewrites of expressions. Most of them replace a node with a template: a ±C expression in `A`
// and `B` that is parsed once and then filled with the node's operands. A large number is rebuilt
// from 16-bit limbs.
#include <fmt/format.h>

#include <map>
#include <mutex>

#include "languages/pmc/suite/constructs.hpp"
#include "languages/pmc/suite/spelling/rewrites.hpp"
#include "syntax/build.hpp"
#include "syntax/operators.hpp"
#include "syntax/parse.hpp"
#include "syntax/walk.hpp"

namespace pmc::languages::plus_minus_c::suite {
namespace {

using syntax::BinaryOp;
using syntax::Expr;
using syntax::UnaryOp;
namespace build = syntax::build;

constexpr int bits_in_a_limb = 16;
constexpr std::int64_t limb_base = std::int64_t{1} << bits_in_a_limb;

/// Rewrites the children first, so that a replacement is never rewritten again.
void rewrite_each(Expr& expression, const auto& rewrite) {
    for_each_child(expression, [&](Expr& child) { rewrite_each(child, rewrite); });
    rewrite(expression);
}

void rewrite_each(syntax::Stmt& statement, const auto& rewrite) {
    for_each_child(statement, [&](auto& child) { rewrite_each(child, rewrite); });
}

void rewrite_in_functions(syntax::Program& program, const auto& rewrite) {
    for (syntax::Item& item : program.items) {
        if (auto* function = std::get_if<syntax::Function>(&item))
            rewrite_each(function->body, rewrite);
    }
}

Expr parsed_template(std::string_view text) {
    static std::mutex mutex;
    static std::map<std::string, Expr, std::less<>> cache;
    const std::lock_guard lock(mutex);
    if (const auto found = cache.find(text); found != cache.end()) return found->second;
    syntax::Program program = syntax::parse(
        fmt::format("{} int A; int B; int main() {{ return {}; }}", support_code(), text));
    const syntax::Stmt& result = main_of(program).body.as<syntax::Block>()->statements.front();
    return cache.emplace(text, result.as<syntax::Return>()->value.value()).first->second;
}

/// Returns the template with the operands in the places of `A` and `B`.
Expr filled(std::string_view text, const Expr& a, const Expr& b = {}) {
    Expr whole = parsed_template(text);
    rewrite_each(whole, [&](Expr& node) {
        if (const auto* name = node.as<syntax::Name>()) node = name->text == "A" ? a : b;
    });
    return whole;
}

/// Splits the value into 16-bit limbs, with the most significant first.
std::vector<std::int64_t> limbs_of(std::int64_t value) {
    std::vector<std::int64_t> limbs;
    for (auto rest = static_cast<std::uint64_t>(value); rest != 0; rest >>= bits_in_a_limb)
        limbs.insert(limbs.begin(), static_cast<std::int64_t>(rest % limb_base));
    return limbs;
}

/// Returns statements that compute the value into the variable. Each step is a separate statement,
/// so that a compiler does not fold the steps back into the literal.
std::vector<syntax::Stmt> computing(const Expr& variable, std::int64_t value, LargeNumbers way) {
    std::vector<syntax::Stmt> steps;
    const auto assign = [&](Expr next) {
        steps.push_back(build::evaluate(build::assign(variable, std::move(next))));
    };
    if (way == LargeNumbers::Library) {
        assign(filled("atol(A)", build::string(std::to_string(value))));
        return steps;
    }
    const std::string_view append =
        way == LargeNumbers::Products ? "A * 65536 + B" : "append_16_bits(A, B)";
    for (const std::int64_t limb : limbs_of(value))
        assign(steps.empty() ? build::number(limb) : filled(append, variable, build::number(limb)));
    return steps;
}

std::optional<std::int64_t> large_number_in(const Expr& expression) {
    const auto* number = expression.as<syntax::Number>();
    if (number == nullptr || number->value <= limb_base) return std::nullopt;
    return number->value;
}

/// Rewrites large numbers in place, because a global's initialiser must stay a constant expression.
void write_as_products(Expr& initialiser) {
    rewrite_each(initialiser, [](Expr& node) {
        const auto value = large_number_in(node);
        if (!value) return;
        const std::vector<std::int64_t> limbs = limbs_of(*value);
        node = build::number(limbs.front());
        for (const std::int64_t limb : std::span(limbs).subspan(1))
            node = filled("A * 65536 + B", node, build::number(limb));
    });
}

/// Returns the construct name of the expression's operator, or an empty string if a style cannot
/// replace it.
std::string_view operator_of(const Expr& expression) {
    if (const auto* binary = expression.as<syntax::Binary>()) return syntax_of(binary->op).spelling;
    const auto* unary = expression.as<syntax::Unary>();
    if (unary == nullptr) return {};
    if (unary->op == UnaryOp::Minus) return "negation";
    if (unary->op == UnaryOp::Complement) return "~";
    return unary->op == UnaryOp::Not ? "!" : "";
}

}  // namespace

void expand_assignments(syntax::Program& program, const Style& style, const Features& kept) {
    const std::set<const Expr*> unused = unused_values(program);
    rewrite_in_functions(program, [&](Expr& node) {
        const bool is_used = !unused.contains(&node);
        std::string_view old_value;
        const auto* unary = node.as<syntax::Unary>();
        if (unary != nullptr && is_increment(unary->op) && unary->operand.is<syntax::Name>() &&
            !kept.contains("increment")) {
            const bool adds =
                unary->op == UnaryOp::PreIncrement || unary->op == UnaryOp::PostIncrement;
            if (is_postfix(unary->op)) old_value = adds ? "A - 1" : "A + 1";
            node = filled(adds ? "A = A + 1" : "A = A - 1", unary->operand);
        }
        auto* assign = node.as<syntax::Assign>();
        if (assign == nullptr || !assign->target.is<syntax::Name>()) return;
        if (assign->op && !kept.contains("op=")) {
            assign->value = build::binary(*assign->op, assign->target, assign->value);
            assign->op.reset();
        }
        if (!is_used || assign->op) return;
        if (!kept.contains("assignment as value"))
            node = filled(style.assignment_value, assign->target, assign->value);
        if (!old_value.empty()) node = filled(old_value, node);
    });
}

void compute_large_numbers(syntax::Program& program, const Style& style, const Features& kept) {
    if (kept.contains("wide")) return;
    std::map<std::int64_t, std::string> variables;
    rewrite_in_functions(program, [&](Expr& node) {
        const auto value = large_number_in(node);
        if (!value) return;
        const std::string next = fmt::format("large{}", variables.size() + 1);
        node = build::name(variables.emplace(*value, next).first->second);
    });
    for_each_child(program, [](auto& child) {
        if constexpr (std::is_same_v<decltype(child), Expr&>) write_as_products(child);
    });
    std::vector<syntax::Stmt> start;
    for (const auto& [value, name] : variables) {
        std::ranges::move(computing(build::name(name), value, style.large_numbers),
                          std::back_inserter(start));
        program.items.emplace(program.items.begin(),
                              *build::declare(name).as<syntax::Declaration>());
    }
    insert_at_start(main_of(program), std::move(start));
}

void replace_operators(syntax::Program& program, const Style& style, const Features& kept) {
    rewrite_in_functions(program, [&](Expr& node) {
        const std::string_view construct = operator_of(node);
        const auto found = std::ranges::find(style.operators, construct, &Replacement::construct);
        if (found == style.operators.end() || kept.contains(construct)) return;
        if (const auto* binary = node.as<syntax::Binary>()) {
            node = filled(found->expression, binary->left, binary->right);
        } else {
            node = filled(found->expression, node.as<syntax::Unary>()->operand);
        }
    });
}

bool replace_output(syntax::Program& program, const Style& style, const Features& kept) {
    if (style.output == Output::Printf || kept.contains("printf")) return false;
    bool replaced = false;
    rewrite_in_functions(program, [&](Expr& node) {
        auto* call = node.as<syntax::Call>();
        if (call == nullptr || call->callee.text != "printf") return;
        const auto* format = call->arguments.front().as<syntax::String>();
        const bool shows_five = format != nullptr && format->bytes == "%ld %ld %ld %ld %ld\n";
        if (!shows_five && (format == nullptr || format->bytes != "%ld\n")) return;
        call->callee.text = style.output == Output::Putchar ? "put_bits" : "add_to_checksum";
        if (shows_five) call->callee.text += "_5";
        call->arguments.erase(call->arguments.begin());
        replaced = true;
    });
    return replaced;
}

}  // namespace pmc::languages::plus_minus_c::suite
