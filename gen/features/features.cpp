#include "gen/features/features.hpp"

#include <array>

#include "gen/features/bug_signature.hpp"
#include "gen/features/name_features.hpp"
#include "support/match.hpp"
#include "support/text/text.hpp"
#include "syntax/operators.hpp"
#include "syntax/predefined.hpp"
#include "syntax/print.hpp"
#include "syntax/walk.hpp"

namespace pmc::gen {
namespace {

using namespace syntax;

bool is_wide(std::int64_t value) { return value > INT32_MAX || value < INT32_MIN; }

std::string callee_kind(const Name& callee) {
    switch (callee.binding.kind) {
    case Binding::Kind::Local:
    case Binding::Kind::Global: return "indirect-call";
    case Binding::Kind::Builtin: return callee.text;
    case Binding::Kind::Library:
        for (const char* common : {"printf", "putchar", "malloc", "exit", "qsort"}) {
            if (callee.text == common) return callee.text;
        }
        return library_result(callee.text) == ResultType::Word ? "library-word" : "library-int";
    default: return "call";
    }
}

std::string kind_of(const Expr& expression) {
    constexpr auto name_kinds = enum_names<Binding::Kind>(
        "local", "local", "global", "function", "constant", "stream", "library-function", "local");
    return match(
        expression.node, [](const Number&) -> std::string { return "literal"; },
        [](const String&) -> std::string { return "string"; },
        [&](const Name& name) { return std::string(name_kinds[name.binding.kind]); },
        [](const Unary& unary) {
            const std::string op(spelling(unary.op));
            return is_postfix(unary.op) ? "x" + op : op + "x";
        },
        [](const Binary& binary) { return std::string(spelling(binary.op)); },
        [](const Assign& assign) {
            return std::string(assign.op ? spelling(*assign.op) : "") + "=";
        },
        [](const Conditional&) -> std::string { return "?:"; },
        [](const Call& call) { return callee_kind(call.callee); });
}

std::string kind_of(const Stmt& statement) {
    constexpr auto kinds = std::to_array<std::string_view>(
        {"evaluate", "declaration", "block", "if", "while", "do", "for", "switch", "break",
         "continue", "return", "throw", "try"});
    return std::string(kinds[statement.node.index()]);
}

/// Whether it changes, or takes the address of, an `e[i]` whose `e` is not just a name.
bool has_computed_place(const Expr& expression) {
    const Expr* place = nullptr;
    if (const auto* assign = expression.as<Assign>()) place = &*assign->target;
    const auto* unary = expression.as<Unary>();
    if (unary != nullptr && (is_increment(unary->op) || unary->op == UnaryOp::AddressOf))
        place = &*unary->operand;
    const auto* element = place == nullptr ? nullptr : place->as<Binary>();
    return element != nullptr && !element->left->is<Name>();
}

/// Gathers the features that a subtree shows by itself.
class Collector {
  public:
    explicit Collector(Features& features) : features_(features) {}

    struct Subtree {
        int height = 0;
        bool has_effects = false;
    };

    Subtree add(const Expr& expression) {
        const std::string kind = kind_of(expression);
        features_.insert(kind);
        match(
            expression.node, [&](const Number& number) { add_number(number, "literal"); },
            [&](const String& string) { add_string(string); },
            [&](const Call& call) {
                if (call.arguments.size() > 6) features_.insert("stack-arguments");
            },
            [](const auto&) {});
        if (has_computed_place(expression)) features_.insert("computed-place");
        int slot = 0;
        int variable_operands = 0;
        Subtree below;
        for_each_child(expression, [&](const Expr& child) {
            const bool is_target = slot == 0 && expression.is<Assign>();
            add_nesting(is_target && kind == "=" ? "store" : kind, expression.is<Call>() ? 0 : slot,
                        child);
            const Subtree operand = add(child);
            below = {std::max(below.height, operand.height),
                     below.has_effects || operand.has_effects};
            const bool is_fixed = child.is<Number>() || child.is<String>() ||
                                  (is_target && kind == "=" && child.is<Name>());
            if (!is_fixed) ++variable_operands;
            ++slot;
        });
        if (below.height >= 6) features_.insert("deep-expression");
        if (below.has_effects && variable_operands > 1) add_order(expression);
        return {below.height + 1, below.has_effects || is_effect(expression)};
    }

    /// `around` is the nearest enclosing part of a loop, a switch or a try.
    void add(const Stmt& statement, const std::string& around = "") {
        const std::string kind = kind_of(statement);
        features_.insert(kind);
        const bool jumps = statement.is<Return>() || !is_commonplace(kind);
        if (!around.empty() && jumps && kind != "if") features_.insert(around + ":" + kind);
        if (const auto* attempt = statement.as<Try>()) return add_try(*attempt);
        add_details(statement);
        const bool encloses = !statement.is<Block>() && !statement.is<If>();
        for_each_child(statement,
                       Overloaded{[&](const Stmt& child) { add(child, encloses ? kind : around); },
                                  [&](const Expr& child) {
                                      add_nesting(kind, 0, child);
                                      add(child);
                                  }});
    }

    void add(const Declaration& declaration) {
        if (declaration.declarators.size() > 1) features_.insert("declarator-list");
        add(declaration.type);
    }

    void add(Type type) {
        if (type.base != Type::Base::Int || type.stars > 0) features_.insert("odd-type");
    }

  private:
    void add_nesting(const std::string& parent, int slot, const Expr& child) {
        const std::string kind = kind_of(child);
        if (is_commonplace(parent) || (is_commonplace(kind) && kind != "=")) return;
        features_.insert(parent + "." + std::to_string(slot) + ":" + kind);
    }

    /// The order in which its operands run may show.
    void add_order(const Expr& expression) {
        const auto* binary = expression.as<Binary>();
        if (expression.is<Call>()) features_.insert("effects-in-arguments");
        if (expression.is<Assign>()) features_.insert("effects-in-assignment");
        if (binary != nullptr && binary->op != BinaryOp::Comma &&
            binary->op != BinaryOp::LogicalAnd && binary->op != BinaryOp::LogicalOr)
            features_.insert("effects-in-operands");
    }

    void add_number(const Number& number, const std::string& use) {
        if (is_wide(number.value)) features_.insert("wide-" + use);
        if (!number.spelling.empty()) features_.insert("spelled-number");
    }

    void add_string(const String& string) {
        const std::string plain = replace_all(string.bytes, "\n", "");
        if (!string.spelling.empty() || quote(plain).size() != plain.size() + 2)
            features_.insert("odd-string");
    }

    void add_details(const Stmt& statement) {
        match(
            statement.node, [&](const Declaration& declaration) { add(declaration); },
            [&](const Evaluate& evaluate) {
                if (!evaluate.expression) features_.insert("empty-statement");
            },
            [&](const If& branch) {
                if (branch.otherwise) features_.insert("else");
            },
            [&](const Return& result) {
                if (!result.value) features_.insert("return-nothing");
            },
            [&](const Throw& raise) {
                if (!raise.value) features_.insert("throw-nothing");
            },
            [&](const Switch& choice) {
                for (const Arm& arm : choice.arms) {
                    if (arm.label) add_number(*arm.label, "label");
                    if (arm.label && arm.label->value < 0) features_.insert("negative-label");
                }
            },
            [](const auto&) {});
    }

    void add_try(const Try& attempt) {
        add(*attempt.body, "try");
        for (const Handler& handler : attempt.handlers) {
            features_.insert("catch");
            if (handler.exception == wildcard) features_.insert("catch-any");
            if (attempt.handlers.size() > 1) features_.insert("several-handlers");
            add(*handler.body, "catch");
        }
        if (!attempt.finally) return;
        features_.insert("finally");
        add(**attempt.finally, "finally");
    }

    Features& features_;
};

template <typename Node>
bool shows_any(const Node& node, const Features& features) {
    Features shown;
    Collector(shown).add(node);
    return std::any_of(shown.begin(), shown.end(),
                       [&](const auto& feature) { return features.contains(feature); });
}

}  // namespace

bool is_effect(const Expr& node) {
    const auto* unary = node.as<Unary>();
    const auto* call = node.as<Call>();
    return node.is<Assign>() || (unary != nullptr && is_increment(unary->op)) ||
           (call != nullptr && call->callee.text != "malloc");
}

bool holds_any(const Features& features, const std::vector<Features>& triggers) {
    return std::any_of(triggers.begin(), triggers.end(),
                       [&](const Features& trigger) { return contains_all(features, trigger); });
}

Features features_of(const syntax::Program& program) {
    Features features = features_of_names(program);
    Collector collector(features);
    for (const Item& item : program.items) {
        if (const auto* function = std::get_if<Function>(&item)) {
            collector.add(function->result);
            for (const Parameter& parameter : function->parameters) collector.add(parameter.type);
            collector.add(function->body);
            continue;
        }
        collector.add(std::get<Declaration>(item));
        for (const Declarator& global : std::get<Declaration>(item).declarators) {
            if (!global.initialiser) continue;
            features.insert("global-initialiser");
            collector.add(*global.initialiser);
        }
    }
    return features;
}

bool has_any_feature(const Expr& expression, const Features& features) {
    return shows_any(expression, features);
}
bool has_any_feature(const Stmt& statement, const Features& features) {
    return shows_any(statement, features);
}

}  // namespace pmc::gen
