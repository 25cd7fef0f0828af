// Traversals of const and mutable trees. Children are visited in source order.
#pragma once

#include <concepts>
#include <type_traits>

#include "syntax/tree.hpp"

namespace pmc::syntax {

template <typename T, typename Plain>
concept MaybeConst = std::same_as<std::remove_const_t<T>, Plain>;

template <MaybeConst<Expr> E, typename Visit>
void for_each_child(E& parent, Visit&& visit) {
    if (auto* binary = parent.template as<Binary>()) {
        visit(binary->left);
        visit(binary->right);
    } else if (auto* unary = parent.template as<Unary>()) {
        visit(unary->operand);
    } else if (auto* assign = parent.template as<Assign>()) {
        visit(assign->target);
        visit(assign->value);
    } else if (auto* call = parent.template as<Call>()) {
        for (auto& argument : call->arguments) visit(argument);
    } else if (auto* conditional = parent.template as<Conditional>()) {
        visit(conditional->condition);
        visit(conditional->if_true);
        visit(conditional->if_false);
    }
}

/// `visit` takes both expressions and statements.
template <MaybeConst<Stmt> S, typename Visit>
void for_each_child(S& parent, Visit&& visit) {
    if (auto* evaluate = parent.template as<Evaluate>()) {
        if (evaluate->expression) visit(*evaluate->expression);
    } else if (auto* declaration = parent.template as<Declaration>()) {
        for (auto& declarator : declaration->declarators) {
            if (declarator.initialiser) visit(*declarator.initialiser);
        }
    } else if (auto* block = parent.template as<Block>()) {
        for (auto& statement : block->statements) visit(statement);
    } else if (auto* branch = parent.template as<If>()) {
        visit(branch->condition);
        visit(branch->then);
        if (branch->otherwise) visit(*branch->otherwise);
    } else if (auto* loop = parent.template as<While>()) {
        visit(loop->condition);
        visit(loop->body);
    } else if (auto* do_loop = parent.template as<DoWhile>()) {
        visit(do_loop->body);
        visit(do_loop->condition);
    } else if (auto* for_loop = parent.template as<For>()) {
        visit(for_loop->start);
        if (for_loop->condition) visit(*for_loop->condition);
        if (for_loop->step) visit(*for_loop->step);
        visit(for_loop->body);
    } else if (auto* choice = parent.template as<Switch>()) {
        visit(choice->subject);
        for (auto& arm : choice->arms) {
            for (auto& statement : arm.statements) visit(statement);
        }
    } else if (auto* result = parent.template as<Return>()) {
        if (result->value) visit(*result->value);
    } else if (auto* raise = parent.template as<Throw>()) {
        if (raise->value) visit(*raise->value);
    } else if (auto* attempt = parent.template as<Try>()) {
        visit(attempt->body);
        for (auto& handler : attempt->handlers) visit(handler.body);
        if (attempt->finally) visit(*attempt->finally);
    }
}

/// A program's children are the bodies of its functions and the initialisers of its globals.
template <MaybeConst<Program> P, typename Visit>
void for_each_child(P& program, Visit&& visit) {
    for (auto& item : program.items) {
        if (auto* function = std::get_if<Function>(&item)) {
            visit(function->body);
            continue;
        }
        for (auto& declarator : std::get<Declaration>(item).declarators) {
            if (declarator.initialiser) visit(*declarator.initialiser);
        }
    }
}

/// Visits `root` and its descendants in preorder. `visit` is called only on the types of node that
/// it accepts. It may replace the node that it is given, and the walk then continues into the new
/// node.
template <typename Root, typename Visit>
void walk(Root& root, Visit&& visit) {
    if constexpr (std::is_invocable_v<Visit&, Root&>) visit(root);
    for_each_child(root, [&](auto& child) { walk(child, visit); });
}

/// The name that an expression reads or calls, if any.
template <MaybeConst<Expr> E>
auto* name_in(E& expression) {
    auto* call = expression.template as<Call>();
    return call != nullptr ? &call->callee : expression.template as<Name>();
}

}  // namespace pmc::syntax
