// Reducers that remove a function or a variable by inlining, merging or moving it.

#include <span>

#include "gen/reduce/reducers.hpp"

namespace pmc::gen::reducers {
namespace {

/// Replaces the call with the callee's result expression, and gives the statements that must stand
/// before it: the parameters as locals, and then the callee's body.
std::vector<Stmt> expand(const Function& callee, Expr& call) {
    std::vector<Stmt> statements;
    const std::vector<Expr>& arguments = call.as<Call>()->arguments;
    for (std::size_t at = std::min(arguments.size(), callee.parameters.size()); at-- > 0;) {
        statements.push_back(
            build::declare(callee.parameters[at].declarator.name.text, arguments[at]));
    }
    const auto& body = callee.body.as<Block>()->statements;
    statements.insert(statements.end(), body.begin(), body.end());
    const auto* result = body.empty() ? nullptr : body.back().as<Return>();
    if (result != nullptr) statements.pop_back();
    call = result != nullptr && result->value ? *result->value : build::number(0);
    return statements;
}

/// Calls `visit` with each variable and its scope: the whole program, or its function's body.
template <typename Visit>
void each_variable(syntax::Program& program, Visit&& visit) {
    std::vector<Name> globals;
    for (const Declarator* global : program.globals()) globals.push_back(global->name);
    for (const Name& global : globals) visit(global, program);
    each_function(program, [&](Function& function) {
        std::vector<Name> locals;
        locals.reserve(function.parameters.size());
        for (const Parameter& parameter : function.parameters)
            locals.push_back(parameter.declarator.name);
        walk(function.body, [&](const Stmt& node) {
            if (const auto* declaration = node.as<Declaration>()) {
                for (const Declarator& local : declaration->declarators)
                    locals.push_back(local.name);
            }
        });
        for (const Name& local : locals) visit(local, function.body);
    });
}

bool is_variable(const Expr& expression, const Name& variable) {
    const auto* name = expression.as<Name>();
    return name != nullptr && same_binding(name->binding, variable.binding);
}

/// The variable's initialiser and the values of the plain assignments to it, in source order.
template <typename Scope>
std::vector<Expr> values_given(const Name& variable, const syntax::Program& program, Scope& scope) {
    std::vector<Expr> values;
    const auto consider = [&](const Declarator& declarator) {
        if (declarator.initialiser && same_binding(declarator.name.binding, variable.binding)) {
            values.push_back(*declarator.initialiser);
        }
    };
    for (const Declarator* global : program.globals()) consider(*global);
    walk(scope, Overloaded{[&](Stmt& node) {
                               if (const auto* locals = node.as<Declaration>()) {
                                   for (const Declarator& local : locals->declarators)
                                       consider(local);
                               }
                           },
                           [&](Expr& node) {
                               const auto* assign = node.as<Assign>();
                               if (assign != nullptr && !assign->op &&
                                   is_variable(assign->target, variable)) {
                                   values.push_back(assign->value);
                               }
                           }});
    return values;
}

/// Replaces each read of the variable with `value`, and drops its initialiser and the statements
/// that assign it.
template <typename Scope>
void substitute(const Name& variable, const Expr& value, Scope& scope) {
    const auto assigns = [&](const Expr& node) {
        const auto* assign = node.as<Assign>();
        return assign != nullptr && !assign->op && is_variable(assign->target, variable);
    };
    each_list(scope, [&](std::vector<Stmt>& statements) {
        erase_chosen(statements, [&](Stmt& statement) {
            if (auto* locals = statement.as<Declaration>()) {
                for (Declarator& local : locals->declarators) {
                    if (same_binding(local.name.binding, variable.binding))
                        local.initialiser.reset();
                }
            }
            const auto* evaluate = statement.as<Evaluate>();
            return evaluate != nullptr && evaluate->expression && assigns(*evaluate->expression);
        });
    });
    const Expr* const addressed = value.is<Unary>() ? &value.as<Unary>()->operand : &value;
    walk_up(scope, [&](Expr& node) {
        auto* const call = node.as<Call>();
        if (is_variable(node, variable)) {
            node = value;
        } else if (call && same_binding(call->callee.binding, variable.binding) &&
                   addressed->is<Name>()) {
            call->callee = *addressed->as<Name>();
        }
    });
}

}  // namespace

void inline_calls(Reduction& reduction) {
    const syntax::Program original = reduction.program;
    const auto functions = original.functions();
    each_list(reduction.program, [&](std::vector<Stmt>& statements) {
        std::vector<Stmt> expanded;
        const auto consider = [&](Expr& node) {
            const auto* call = node.as<Call>();
            if (call == nullptr || call->callee.binding.kind != Binding::Kind::Function ||
                !reduction.take())
                return;
            for (Stmt& statement : expand(*functions[call->callee.binding.index], node)) {
                expanded.push_back(std::move(statement));
            }
        };
        for (Stmt& statement : statements) {
            walk_up(statement, consider);
            expanded.push_back(std::move(statement));
        }
        statements = std::move(expanded);
    });
    // A call that is a whole branch or body must stay inside its statement.
    walk_up(reduction.program, [&](Stmt& parent) {
        if (parent.is<Block>() || parent.is<Switch>()) return;
        const auto consider = [&](Stmt& body) {
            auto* const evaluate = body.as<Evaluate>();
            const auto* call =
                evaluate && evaluate->expression ? evaluate->expression->as<Call>() : nullptr;
            if (call != nullptr && call->callee.binding.kind == Binding::Kind::Function &&
                reduction.take())
                body = build::block(
                    expand(*functions[call->callee.binding.index], *evaluate->expression));
        };
        for_each_child(parent, Overloaded{consider, [](Expr&) {}});
    });
}

/// A function takes the place of `main`, with its parameters as locals.
void promote_functions(Reduction& reduction) {
    std::optional<Function> promoted;
    erase_chosen(reduction.program.items, [&](Item& item) {
        auto* const function = std::get_if<Function>(&item);
        if (function == nullptr || function->name == "main" || !reduction.take() || promoted)
            return false;
        promoted = std::move(*function);
        return true;
    });
    if (!promoted) return;
    std::vector<Stmt>& statements = promoted->body.as<Block>()->statements;
    for (const Parameter& parameter : promoted->parameters) {
        statements.insert(statements.begin(),
                          build::declare(parameter.declarator.name.text, build::number(1)));
    }
    if (statements.empty() || !statements.back().is<Return>())
        statements.push_back(build::returning(build::number(0)));
    each_function(reduction.program, [&](Function& function) {
        if (function.name == "main")
            function = build::function("main", {}, std::exchange(statements, {}));
    });
}

void inline_variables(Reduction& reduction) {
    each_variable(reduction.program, [&](const Name& variable, auto& scope) {
        std::vector<Expr> values = values_given(variable, reduction.program, scope);
        if (values.size() > 2) values.erase(values.begin() + 1, values.end() - 1);
        for (const Expr& value : values) {
            if (reduction.take()) substitute(variable, value, scope);
        }
    });
}

void merge_variables(Reduction& reduction) {
    constexpr std::size_t nearest = 3;
    std::vector<Name> earlier;
    each_variable(reduction.program, [&](const Name& variable, auto& scope) {
        for (const Name& other : std::span(earlier).last(std::min(nearest, earlier.size()))) {
            if (!reduction.take()) continue;
            walk(scope, [&](Expr& node) {
                Name* const name = name_in(node);
                if (name != nullptr && same_binding(name->binding, variable.binding))
                    name->text = other.text;
            });
        }
        earlier.push_back(variable);
    });
    // Two exceptions may become one in the same way.
    std::vector<std::string*> exceptions;
    walk(reduction.program, [&](Stmt& node) {
        if (auto* raise = node.as<Throw>()) exceptions.push_back(&raise->exception);
        if (auto* attempt = node.as<Try>()) {
            for (Handler& handler : attempt->handlers) exceptions.push_back(&handler.exception);
        }
    });
    for (std::string* exception : exceptions) {
        const auto thrown = std::find_if(exceptions.begin(), exceptions.end(),
                                         [](auto* name) { return *name != wildcard; });
        if (thrown != exceptions.end() && reduction.take()) *exception = **thrown;
    }
}

/// A global becomes a local of the last function that uses it.
void localise_globals(Reduction& reduction) {
    for (const Declarator* global : reduction.program.globals()) {
        Function* user = nullptr;
        each_function(reduction.program, [&](Function& function) {
            walk(function.body, [&](Expr& node) {
                if (name_in(node) && same_binding(name_in(node)->binding, global->name.binding))
                    user = &function;
            });
        });
        if (user == nullptr || !reduction.take()) continue;
        // Under a new name, so that the global is left unused.
        const std::string local = "m" + std::to_string(global->name.binding.index);
        walk(user->body, [&](Expr& node) {
            if (name_in(node) && same_binding(name_in(node)->binding, global->name.binding))
                name_in(node)->text = local;
        });
        auto& statements = user->body.as<Block>()->statements;
        statements.insert(statements.begin(),
                          build::declare(local, global->initialiser.value_or(build::number(0))));
    }
}

/// Replaces every `p[i]` and `*p` of one variable with `p` itself, or with `p[0]`.
void flatten_arrays(Reduction& reduction) {
    each_variable(reduction.program, [&](const Name& variable, auto& scope) {
        const auto is_element = [&](const Expr& node) {
            const auto* binary = node.as<Binary>();
            const auto* unary = node.as<Unary>();
            return (binary && binary->op == BinaryOp::Index &&
                    is_variable(binary->left, variable)) ||
                   (unary && unary->op == UnaryOp::Dereference &&
                    is_variable(unary->operand, variable));
        };
        bool indexed = false;
        walk(scope, [&](Expr& node) { indexed = indexed || is_element(node); });
        if (!indexed) return;
        const bool flatten = reduction.take();
        const bool first_word = reduction.take();
        walk_up(scope, [&](Expr& node) {
            if (!is_element(node)) return;
            if (flatten) node = build::expr(variable);
            if (!flatten && first_word)
                node = build::index(build::expr(variable), build::number(0));
        });
    });
}

}  // namespace pmc::gen::reducers
