// What every reducer works with, and the reducers themselves. reduce.cpp has their table.
#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "core/program.hpp"
#include "oracle/oracle.hpp"
#include "support/match.hpp"
#include "syntax/build.hpp"
#include "syntax/dialect.hpp"
#include "syntax/operators.hpp"
#include "syntax/walk.hpp"

namespace pmc::gen::reducers {

using namespace syntax;

struct Draft {
    /// Checked when the reducer starts.
    syntax::Program& program;
    Dialect dialect;
    Sites& sites;
    const RunOptions& options;

    bool take() { return sites.take(); }
    /// Keyed by the nodes' addresses, so ask before changing the tree.
    [[nodiscard]] oracle::Profile profile() const { return oracle::profile(program, options); }
};

/// Like `walk`, but children first, so that rewriting a node does not change which sites follow.
template <typename Root, typename Visit>
void walk_up(Root& root, Visit&& visit) {
    for_each_child(root, [&](auto& child) { walk_up(child, visit); });
    if constexpr (std::is_invocable_v<Visit&, Root&>) visit(root);
}

/// The operand that must stay a place, if there is one.
Expr* target_of(Expr& parent);

/// Every expression that stands for a value, children first.
template <typename Root, typename Visit>
void each_value(Root& root, Visit&& visit) {
    std::set<const Expr*> targets;
    walk(root, [&](Expr& node) { targets.insert(target_of(node)); });
    walk_up(root, [&](Expr& node) {
        if (!targets.contains(&node)) visit(node);
    });
}

/// The statements of every block and every arm, innermost first.
template <typename Root, typename Visit>
void each_list(Root& root, Visit&& visit) {
    walk_up(root, [&](Stmt& node) {
        if (auto* block = node.as<Block>()) visit(block->statements);
        if (auto* choice = node.as<Switch>()) {
            for (Arm& arm : choice->arms) visit(arm.statements);
        }
    });
}

template <typename Visit>
void each_function(syntax::Program& program, Visit&& visit) {
    for (Item& item : program.items) {
        if (auto* function = std::get_if<Function>(&item)) visit(*function);
    }
}

/// Asks in order, and erases only afterwards, so that `chosen` sees each item at its own address.
template <typename T, typename Chosen>
void erase_chosen(std::vector<T>& items, Chosen&& chosen) {
    std::vector<T> kept;
    for (T& item : items) {
        if (!chosen(item)) kept.push_back(std::move(item));
    }
    items = std::move(kept);
}

/// By value, because the new node is often a part of the old.
template <typename Node>
void replace(Node& node, Node with) {
    node = std::move(with);
}

inline bool same_binding(Binding left, Binding right) {
    return left.kind == right.kind && left.index == right.index;
}

bool has_effects(const Expr& expression);

/// The names that the program reads, assigns or calls, a function's calls of itself aside.
using Mentions = std::set<std::string, std::less<>>;
Mentions mentions_in(const syntax::Program& program);

/// Drops what the last rewrite left unused, and puts declarations where the dialect wants them.
void tidy(syntax::Program& program, Dialect dialect, const Mentions& before);

// declarations.cpp
void drop_unused(Draft& draft);
void drop_parameters(Draft& draft);
void split_declarations(Draft& draft);
void join_initialisers(Draft& draft);
void reorder_functions(Draft& draft);

// statements.cpp
void drop_unexecuted(Draft& draft);
void drop_statements(Draft& draft);
void drop_clauses(Draft& draft);
void unwrap_statements(Draft& draft);
void splice_blocks(Draft& draft);
void simplify_statements(Draft& draft);
void return_early(Draft& draft);

// expressions.cpp
void substitute_values(Draft& draft);
void substitute_last_values(Draft& draft);
void keep_an_operand(Draft& draft);
void drop_printed_values(Draft& draft);
void simplify_operators(Draft& draft);
void allocate_words(Draft& draft);
void substitute_effects(Draft& draft);

// inlining.cpp
void inline_calls(Draft& draft);
void promote_functions(Draft& draft);
void inline_variables(Draft& draft);
void merge_variables(Draft& draft);
void localise_globals(Draft& draft);
void flatten_arrays(Draft& draft);

// spelling.cpp
void rename_canonically(Draft& draft);
void spell_plainly(Draft& draft);
void lower_numbers(Draft& draft);
void shorten_strings(Draft& draft);
std::size_t count_uncanonical_names(const syntax::Program& program);

}  // namespace pmc::gen::reducers
