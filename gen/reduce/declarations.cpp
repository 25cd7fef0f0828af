// Reducers of what a program declares.

#include "gen/features/features.hpp"
#include "gen/reduce/reducers.hpp"

namespace pmc::gen::reducers {
namespace {

/// Drops the functions and variables that `unwanted` names, keeping what their initialisers do.
template <typename Unwanted>
void drop_declared(syntax::Program& program, Unwanted&& unwanted) {
    erase_chosen(program.items, [&](Item& item) {
        if (const auto* function = std::get_if<Function>(&item)) {
            return function->name != "main" && unwanted(function->name);
        }
        auto& globals = std::get<Declaration>(item).declarators;
        erase_chosen(globals, [&](const Declarator& global) { return unwanted(global.name.text); });
        return globals.empty();
    });
    each_list(program, [&](std::vector<Stmt>& statements) {
        std::vector<Stmt> kept;
        for (Stmt& statement : statements) {
            auto* const locals = statement.as<Declaration>();
            if (locals != nullptr) {
                erase_chosen(locals->declarators, [&](Declarator& local) {
                    if (!unwanted(local.name.text)) return false;
                    if (!local.initialiser || !has_effects(*local.initialiser)) return true;
                    if (locals->declarators.size() > 1) return false;
                    kept.push_back(build::evaluate(std::move(*local.initialiser)));
                    return true;
                });
            }
            if (locals == nullptr || !locals->declarators.empty())
                kept.push_back(std::move(statement));
        }
        statements = std::move(kept);
    });
}

/// Whether the call may go to the function. A call through a variable may go to any function but
/// `main` that has the right number of parameters.
bool may_reach(const Call& call, const Function& function) {
    const Binding::Kind kind = call.callee.binding.kind;
    if (kind != Binding::Kind::Local && kind != Binding::Kind::Global)
        return call.callee.text == function.name;
    return function.name != "main" && call.arguments.size() == function.parameters.size();
}

/// The small dialects have no initialisers, and declare only at the top of a block.
void hoist_declarations(std::vector<Stmt>& statements) {
    std::vector<Stmt> declarations;
    std::vector<Stmt> others;
    for (Stmt& statement : statements) {
        auto* const locals = statement.as<Declaration>();
        if (locals != nullptr) {
            for (Declarator& local : locals->declarators) {
                if (auto value = std::exchange(local.initialiser, std::nullopt)) {
                    others.push_back(build::evaluate(
                        build::assign(build::name(local.name.text), std::move(*value))));
                }
            }
        }
        (locals != nullptr ? declarations : others).push_back(std::move(statement));
    }
    std::move(others.begin(), others.end(), std::back_inserter(declarations));
    statements = std::move(declarations);
}

}  // namespace

bool has_effects(const Expr& expression) {
    bool found = false;
    walk(expression, [&](const Expr& node) { found = found || is_effect(node); });
    return found;
}

Mentions mentions_in(const syntax::Program& program) {
    Mentions mentions;
    for (const Function* function : program.functions()) {
        walk(function->body, [&](const Expr& node) {
            const Name* const name = name_in(node);
            if (name != nullptr && name->text != function->name) mentions.insert(name->text);
        });
    }
    return mentions;
}

// A declaration that was already unused before the rewrite stays, because it may cause the failure.
void clean_up(syntax::Program& program, Dialect dialect, const Mentions& before) {
    for (bool dropped = true; dropped;) {
        const Mentions now = mentions_in(program);
        if (std::includes(now.begin(), now.end(), before.begin(), before.end())) break;
        drop_declared(program, [&](const std::string& name) {
            return before.contains(name) && !now.contains(name);
        });
        dropped = mentions_in(program).size() < now.size();
    }
    if (dialect != Dialect::Pmc) each_list(program, hoist_declarations);
}

void drop_unused(Reduction& reduction) {
    const Mentions mentions = mentions_in(reduction.program);
    drop_declared(reduction.program, [&](const std::string& name) {
        return !mentions.contains(name) && reduction.take();
    });
    // A variable whose name is mentioned may be unused too, if the mentions mean another variable.
    const auto drop_any = [&](Declaration& declaration) {
        erase_chosen(declaration.declarators, [&](const Declarator& variable) {
            return mentions.contains(variable.name.text) && reduction.take();
        });
        return declaration.declarators.empty();
    };
    each_list(reduction.program, [&](std::vector<Stmt>& statements) {
        erase_chosen(statements, [&](Stmt& statement) {
            return statement.is<Declaration>() && drop_any(*statement.as<Declaration>());
        });
    });
}

/// A parameter that is still used becomes a local, set to the argument of the first call.
void drop_parameters(Reduction& reduction) {
    each_function(reduction.program, [&](Function& function) {
        for (std::size_t at = function.parameters.size(); at-- > 0;) {
            if (!reduction.take()) continue;
            std::optional<Expr> first;
            walk(reduction.program, [&](Expr& node) {
                auto* const call = node.as<Call>();
                if (call == nullptr || !may_reach(*call, function) || at >= call->arguments.size())
                    return;
                if (!first) first = call->arguments[at];
                call->arguments.erase(call->arguments.begin() + static_cast<std::ptrdiff_t>(at));
            });
            const std::string name = function.parameters[at].declarator.name.text;
            function.parameters.erase(function.parameters.begin() +
                                      static_cast<std::ptrdiff_t>(at));
            bool used = false;
            walk(function.body, [&](Expr& node) {
                used = used || (name_in(node) && name_in(node)->text == name);
            });
            auto& statements = function.body.as<Block>()->statements;
            if (used)
                statements.insert(statements.begin(),
                                  build::declare(name, first.value_or(build::number(1))));
        }
    });
}

void split_declarations(Reduction& reduction) {
    const auto split = [&](auto& list, auto&& declaration_in, auto&& wrap) {
        std::remove_reference_t<decltype(list)> result;
        for (auto& entry : list) {
            Declaration* const declaration = declaration_in(entry);
            if (declaration == nullptr || declaration->declarators.size() < 2 ||
                !reduction.take()) {
                result.push_back(std::move(entry));
                continue;
            }
            for (Declarator& declarator : declaration->declarators) {
                result.push_back(
                    wrap(Declaration{declaration->type, build::list(std::move(declarator))}));
            }
        }
        list = std::move(result);
    };
    split(
        reduction.program.items, [](Item& item) { return std::get_if<Declaration>(&item); },
        [](Declaration one) { return Item(std::move(one)); });
    each_list(reduction.program, [&](std::vector<Stmt>& statements) {
        split(
            statements, [](Stmt& statement) { return statement.as<Declaration>(); },
            [](Declaration one) { return build::stmt(std::move(one)); });
    });
}

/// `int x; ... x = e;` becomes `... int x = e;`.
void join_initialisers(Reduction& reduction) {
    if (reduction.dialect != Dialect::Pmc) return;
    each_list(reduction.program, [&](std::vector<Stmt>& statements) {
        erase_chosen(statements, [&](Stmt& declaring) {
            const auto* locals = declaring.as<Declaration>();
            if (locals == nullptr || locals->declarators.size() != 1) return false;
            const std::string& name = locals->declarators[0].name.text;
            for (Stmt* later = &declaring + 1; later != statements.data() + statements.size();
                 ++later) {
                auto* const evaluate = later->as<Evaluate>();
                auto* const assign =
                    evaluate && evaluate->expression ? evaluate->expression->as<Assign>() : nullptr;
                const auto* target =
                    assign != nullptr && !assign->op ? assign->target.as<Name>() : nullptr;
                if (target == nullptr || target->text != name) continue;
                if (!reduction.take()) return false;
                replace(*later, build::declare(name, std::move(assign->value)));
                return true;
            }
            return false;
        });
    });
}

void reorder_functions(Reduction& reduction) {
    auto& items = reduction.program.items;
    for (auto item = items.begin(); item + 1 < items.end(); ++item) {
        if (std::holds_alternative<Function>(*item) && reduction.take())
            std::rotate(item, item + 1, items.end());
    }
}

}  // namespace pmc::gen::reducers
