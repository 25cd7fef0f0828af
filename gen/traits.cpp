#include "gen/traits.hpp"

#include <array>
#include <cctype>
#include <unordered_map>

#include "gen/names.hpp"
#include "support/match.hpp"
#include "support/text.hpp"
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

bool is_commonplace(std::string_view kind) {
    constexpr auto commonplace =
        std::to_array<std::string_view>({"literal", "string", "local", "evaluate", "declaration",
                                         "block", "return", "=", "printf", "putchar", "malloc"});
    return std::find(commonplace.begin(), commonplace.end(), kind) != commonplace.end();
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

bool begins_with_any(std::string_view trait, std::initializer_list<std::string_view> beginnings) {
    return std::any_of(beginnings.begin(), beginnings.end(),
                       [&](std::string_view beginning) { return trait.starts_with(beginning); });
}

/// If shrinking could not remove such a trait, the bug is about it, whatever operator shows it.
bool is_defining(std::string_view trait) {
    return begins_with_any(
        trait, {"computed-place", "odd-", "declarator-list", "shadows-", "spelled-number",
                "global-initialiser", "stack-arguments", "many-locals", "deep-expression",
                "indirect-call", "library-word"});
}

/// Gathers the traits that a subtree shows by itself.
class Collector {
  public:
    explicit Collector(Traits& traits) : traits_(traits) {}

    struct Subtree {
        int height = 0;
        bool has_effects = false;
    };

    Subtree add(const Expr& expression) {
        const std::string kind = kind_of(expression);
        traits_.insert(kind);
        match(
            expression.node, [&](const Number& number) { add_number(number, "literal"); },
            [&](const String& string) { add_string(string); },
            [&](const Call& call) {
                if (call.arguments.size() > 6) traits_.insert("stack-arguments");
            },
            [](const auto&) {});
        if (has_computed_place(expression)) traits_.insert("computed-place");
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
        if (below.height >= 6) traits_.insert("deep-expression");
        if (below.has_effects && variable_operands > 1) add_order(expression);
        return {below.height + 1, below.has_effects || is_effect(expression)};
    }

    /// `around` is the nearest enclosing part of a loop, a switch or a try.
    void add(const Stmt& statement, const std::string& around = "") {
        const std::string kind = kind_of(statement);
        traits_.insert(kind);
        const bool jumps = statement.is<Return>() || !is_commonplace(kind);
        if (!around.empty() && jumps && kind != "if") traits_.insert(around + ":" + kind);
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
        if (declaration.declarators.size() > 1) traits_.insert("declarator-list");
        add(declaration.type);
    }

    void add(Type type) {
        if (type.base != Type::Base::Int || type.stars > 0) traits_.insert("odd-type");
    }

  private:
    void add_nesting(const std::string& parent, int slot, const Expr& child) {
        const std::string kind = kind_of(child);
        if (is_commonplace(parent) || (is_commonplace(kind) && kind != "=")) return;
        traits_.insert(parent + "." + std::to_string(slot) + ":" + kind);
    }

    /// The order in which its operands run may show.
    void add_order(const Expr& expression) {
        const auto* binary = expression.as<Binary>();
        if (expression.is<Call>()) traits_.insert("effects-in-arguments");
        if (expression.is<Assign>()) traits_.insert("effects-in-assignment");
        if (binary != nullptr && binary->op != BinaryOp::Comma &&
            binary->op != BinaryOp::LogicalAnd && binary->op != BinaryOp::LogicalOr)
            traits_.insert("effects-in-operands");
    }

    void add_number(const Number& number, const std::string& use) {
        if (is_wide(number.value)) traits_.insert("wide-" + use);
        if (!number.spelling.empty()) traits_.insert("spelled-number");
    }

    void add_string(const String& string) {
        const std::string plain = replace_all(string.bytes, "\n", "");
        if (!string.spelling.empty() || quote(plain).size() != plain.size() + 2)
            traits_.insert("odd-string");
    }

    void add_details(const Stmt& statement) {
        match(
            statement.node, [&](const Declaration& declaration) { add(declaration); },
            [&](const Evaluate& evaluate) {
                if (!evaluate.expression) traits_.insert("empty-statement");
            },
            [&](const If& branch) {
                if (branch.otherwise) traits_.insert("else");
            },
            [&](const Return& result) {
                if (!result.value) traits_.insert("return-nothing");
            },
            [&](const Throw& raise) {
                if (!raise.value) traits_.insert("throw-nothing");
            },
            [&](const Switch& choice) {
                for (const Arm& arm : choice.arms) {
                    if (arm.label) add_number(*arm.label, "label");
                    if (arm.label && arm.label->value < 0) traits_.insert("negative-label");
                }
            },
            [](const auto&) {});
    }

    void add_try(const Try& attempt) {
        add(*attempt.body, "try");
        for (const Handler& handler : attempt.handlers) {
            traits_.insert("catch");
            if (handler.exception == wildcard) traits_.insert("catch-any");
            if (attempt.handlers.size() > 1) traits_.insert("several-handlers");
            add(*handler.body, "catch");
        }
        if (!attempt.finally) return;
        traits_.insert("finally");
        add(**attempt.finally, "finally");
    }

    Traits& traits_;
};

/// Gathers the traits that depend on what the names of a whole program are.
class NameCollector {
  public:
    NameCollector(const syntax::Program& program, Traits& traits) : traits_(traits) {
        for (const Declarator* global : program.globals()) top_level("global", global->name.text);
        for (const Function* function : program.functions()) top_level("function", function->name);
    }

    void add(const Function& function, std::uint32_t index) {
        locals_.clear();
        for (const Parameter& parameter : function.parameters)
            local(parameter.declarator.name.text);
        walk(function.body,
             Overloaded{[&](const Stmt& statement) { add(statement); },
                        [&](const Expr& expression) {
                            const Name* const name = name_in(expression);
                            if (!name || name->binding.kind != Binding::Kind::Function) return;
                            if (name->binding.index == index) traits_.insert("recursion");
                            if (name->binding.index > index) traits_.insert("forward-call");
                        }});
        if (function.slot_count > 8) traits_.insert("many-locals");
        if (function.parameters.size() > 1) traits_.insert("several-parameters");
        if (function.name == "main" && !function.parameters.empty())
            traits_.insert("main-parameters");
    }

  private:
    void named(std::string_view role, const std::string& name) {
        constexpr auto classes =
            enum_names<NameClass>("", "assembler", "library", "predefined", "other");
        const NameClass found = classify_name(name);
        if (found == NameClass::Plain || name == "main") return;
        traits_.insert("odd-name:" + std::string(role) + ":" + std::string(classes[found]));
    }

    void top_level(std::string_view role, const std::string& name) {
        named(role, name);
        top_level_[name] = role;
    }

    void local(const std::string& name) {
        if (!locals_.insert(name).second) {
            traits_.insert("shadows-local");
        } else if (const auto hidden = top_level_.find(name); hidden != top_level_.end()) {
            traits_.insert("shadows-" + std::string(hidden->second));
        } else if (classify_name(name) == NameClass::Predefined) {
            traits_.insert("shadows-predefined");
        } else {
            named("local", name);
        }
    }

    void add(const Stmt& statement) {
        if (const auto* declaration = statement.as<Declaration>()) {
            for (const Declarator& declarator : declaration->declarators)
                local(declarator.name.text);
        } else if (const auto* raise = statement.as<Throw>()) {
            named("exception", raise->exception);
        } else if (const auto* attempt = statement.as<Try>()) {
            for (const Handler& handler : attempt->handlers) {
                if (handler.binds()) local(handler.variable->text);
                if (handler.exception != wildcard) named("exception", handler.exception);
            }
        }
    }

    Traits& traits_;
    std::unordered_map<std::string_view, std::string_view> top_level_;
    std::set<std::string_view> locals_;
};

template <typename Node>
bool shows_any(const Node& node, const Traits& traits) {
    Traits shown;
    Collector(shown).add(node);
    return std::any_of(shown.begin(), shown.end(),
                       [&](const auto& trait) { return traits.contains(trait); });
}

}  // namespace

bool is_effect(const Expr& node) {
    const auto* unary = node.as<Unary>();
    const auto* call = node.as<Call>();
    return node.is<Assign>() || (unary != nullptr && is_increment(unary->op)) ||
           (call != nullptr && call->callee.text != "malloc");
}

bool holds_any(const Traits& traits, const std::vector<Traits>& triggers) {
    return std::any_of(triggers.begin(), triggers.end(),
                       [&](const Traits& trigger) { return contains_all(traits, trigger); });
}

Traits traits_of(const syntax::Program& program) {
    Traits traits;
    Collector collector(traits);
    NameCollector names(program, traits);
    std::uint32_t index = 0;
    for (const Item& item : program.items) {
        if (const auto* function = std::get_if<Function>(&item)) {
            collector.add(function->result);
            for (const Parameter& parameter : function->parameters) collector.add(parameter.type);
            collector.add(function->body);
            names.add(*function, index++);
            continue;
        }
        collector.add(std::get<Declaration>(item));
        for (const Declarator& global : std::get<Declaration>(item).declarators) {
            if (!global.initialiser) continue;
            traits.insert("global-initialiser");
            collector.add(*global.initialiser);
        }
    }
    return traits;
}

Traits essence_of(const syntax::Program& program) {
    Traits traits = traits_of(program);
    std::erase_if(traits, [](const std::string& trait) { return is_commonplace(trait); });
    if (std::any_of(traits.begin(), traits.end(), is_defining)) {
        std::erase_if(traits, [](const std::string& trait) {
            return !is_defining(trait) &&
                   !begins_with_any(trait, {"wide-", "effects-in-", "try", "switch"});
        });
    }
    return traits;
}

bool is_narrow(std::string_view trait) {
    const auto is_word_joint = [](char left, char right) {
        return left == '-' && std::isalpha(right) != 0;
    };
    const bool peculiar = trait.size() > 4 && std::adjacent_find(trait.begin(), trait.end(),
                                                                 is_word_joint) != trait.end();
    return peculiar || (trait != "?:" && trait.find(':') != std::string_view::npos);
}

bool has_any_trait(const Expr& expression, const Traits& traits) {
    return shows_any(expression, traits);
}
bool has_any_trait(const Stmt& statement, const Traits& traits) {
    return shows_any(statement, traits);
}

}  // namespace pmc::gen
