// The reducers of ±C, and the tree walks that they share. reduce.cpp has their table.
//
// A reducer changes a copy of the program in place. It visits its sites in a fixed order, calls
// `take` once at each, and rewrites the site if the answer is true. It is first run with no site
// chosen, to count them.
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

/// One run of a reducer.
struct Reduction {
    /// The copy to rewrite. Its names are resolved when the reducer starts.
    syntax::Program& program;
    Dialect dialect;
    Sites& sites;
    const RunOptions& options;

    bool take() { return sites.take(); }
    /// Runs the program. The profile is keyed by the nodes' addresses, so call this before changing
    /// the tree.
    [[nodiscard]] oracle::Profile profile() const { return oracle::profile(program, options); }
};

/// Like `walk`, but children first, so that rewriting a node does not change which sites follow.
template <typename Root, typename Visit>
void walk_up(Root& root, Visit&& visit) {
    for_each_child(root, [&](auto& child) { walk_up(child, visit); });
    if constexpr (std::is_invocable_v<Visit&, Root&>) visit(root);
}

/// The operand that must stay an lvalue, or null.
Expr* target_of(Expr& parent);

/// Visits every expression that is not used as an lvalue, children first.
template <typename Root, typename Visit>
void each_value(Root& root, Visit&& visit) {
    std::set<const Expr*> targets;
    walk(root, [&](Expr& node) { targets.insert(target_of(node)); });
    walk_up(root, [&](Expr& node) {
        if (!targets.contains(&node)) visit(node);
    });
}

/// Visits the statement list of every block and every switch arm, innermost first.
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

/// Like `std::erase_if`, but `chosen` is called in order and sees each item at its original
/// address.
template <typename T, typename Chosen>
void erase_chosen(std::vector<T>& items, Chosen&& chosen) {
    std::vector<T> kept;
    for (T& item : items) {
        if (!chosen(item)) kept.push_back(std::move(item));
    }
    items = std::move(kept);
}

/// Takes the new node by value, because it is often a part of the old node.
template <typename Node>
void replace(Node& node, Node with) {
    node = std::move(with);
}

inline bool same_binding(Binding left, Binding right) {
    return left.kind == right.kind && left.index == right.index;
}

bool has_effects(const Expr& expression);
/// Whether the last statement of the function is a `return` or a `throw`.
bool ends_in_a_jump(const Function& function);

/// The names that the program reads, assigns or calls. A function's use of its own name is ignored.
using Mentions = std::set<std::string, std::less<>>;
Mentions mentions_in(const syntax::Program& program);

/// Drops what the last rewrite left unused, and puts declarations where the dialect wants them.
void clean_up(syntax::Program& program, Dialect dialect, const Mentions& before);

// declarations.cpp
void drop_unused(Reduction& reduction);
void drop_parameters(Reduction& reduction);
void split_declarations(Reduction& reduction);
void join_initialisers(Reduction& reduction);
void reorder_functions(Reduction& reduction);

// statements.cpp
void drop_unexecuted(Reduction& reduction);
void drop_statements(Reduction& reduction);
void drop_clauses(Reduction& reduction);
void unwrap_statements(Reduction& reduction);
void keep_one_iteration(Reduction& reduction);
void splice_blocks(Reduction& reduction);
void simplify_statements(Reduction& reduction);
void return_early(Reduction& reduction);

// expressions.cpp
void substitute_values(Reduction& reduction);
void substitute_constants(Reduction& reduction);
void substitute_last_values(Reduction& reduction);
void keep_an_operand(Reduction& reduction);
void drop_printed_values(Reduction& reduction);
void simplify_operators(Reduction& reduction);
void allocate_words(Reduction& reduction);
void substitute_effects(Reduction& reduction);

// inlining.cpp
void inline_calls(Reduction& reduction);
void promote_functions(Reduction& reduction);
void inline_variables(Reduction& reduction);
void merge_variables(Reduction& reduction);
void localise_globals(Reduction& reduction);
void flatten_arrays(Reduction& reduction);

// spelling.cpp
void rename_canonically(Reduction& reduction);
void spell_plainly(Reduction& reduction);
void lower_numbers(Reduction& reduction);
void shorten_strings(Reduction& reduction);
std::size_t count_uncanonical_names(const syntax::Program& program);

}  // namespace pmc::gen::reducers
