// The table of ±C's reducers, and the steps that every rewrite shares: copy the tree, run the
// reducer, drop the declarations that it left unused, and check the result. To add a reducer, write
// a function in one of this folder's files, declare it in reducers.hpp, and give it a row here.

#include "gen/reduce/reduce.hpp"

#include <array>

#include "gen/reduce/reducers.hpp"
#include "syntax/check.hpp"
#include "syntax/print.hpp"

namespace pmc::gen {
namespace {

/// What becomes of the declarations whose last use a reducer takes away.
enum class UnusedDeclarations : std::uint8_t { Dropped, Kept };

struct Reducer {
    void (*rewrite)(reducers::Reduction&);
    ReducerTier tier;
    UnusedDeclarations unused = UnusedDeclarations::Dropped;
};

// Reducers are tried in this order. Those that remove the most come first, because each removal
// leaves fewer sites for the later ones to try.
constexpr auto reducer_table = std::to_array<Reducer>({
    // Delete code.
    {reducers::drop_statements, ReducerTier::Primary},
    {reducers::drop_unexecuted, ReducerTier::Primary},
    {reducers::drop_unused, ReducerTier::Primary},
    // Replace a statement or an expression with a part of itself or with its value.
    {reducers::unwrap_statements, ReducerTier::Secondary},
    {reducers::substitute_values, ReducerTier::Secondary},
    {reducers::drop_clauses, ReducerTier::Secondary},
    {reducers::drop_printed_values, ReducerTier::Secondary},
    {reducers::return_early, ReducerTier::Secondary},
    // Take functions and variables apart, so that their pieces can be deleted.
    {reducers::drop_parameters, ReducerTier::Secondary},
    {reducers::inline_calls, ReducerTier::Secondary},
    {reducers::promote_functions, ReducerTier::Secondary},
    {reducers::keep_an_operand, ReducerTier::Secondary},
    {reducers::splice_blocks, ReducerTier::Secondary},
    {reducers::inline_variables, ReducerTier::Secondary},
    {reducers::substitute_last_values, ReducerTier::Secondary},
    {reducers::keep_one_iteration, ReducerTier::Secondary},
    {reducers::flatten_arrays, ReducerTier::Secondary},
    {reducers::allocate_words, ReducerTier::Secondary},
    {reducers::localise_globals, ReducerTier::Secondary},
    // Bring what is left to a canonical form, so that programs with one bug look alike.
    {reducers::split_declarations, ReducerTier::Secondary},
    {reducers::join_initialisers, ReducerTier::Secondary},
    {reducers::substitute_constants, ReducerTier::Secondary},
    {reducers::spell_plainly, ReducerTier::Secondary},
    {reducers::rename_canonically, ReducerTier::Secondary},
    {reducers::merge_variables, ReducerTier::Secondary},
    {reducers::substitute_effects, ReducerTier::Secondary},
    {reducers::simplify_statements, ReducerTier::Secondary},
    {reducers::simplify_operators, ReducerTier::Secondary},
    {reducers::shorten_strings, ReducerTier::Secondary},
    {reducers::lower_numbers, ReducerTier::Secondary},
    {reducers::reorder_functions, ReducerTier::Secondary},
    // Try again without the clean-up, in case the bug needs a declaration that is not used.
    {reducers::drop_statements, ReducerTier::Secondary, UnusedDeclarations::Kept},
    {reducers::drop_clauses, ReducerTier::Secondary, UnusedDeclarations::Kept},
    {reducers::drop_unused, ReducerTier::Secondary, UnusedDeclarations::Kept},
    {reducers::substitute_values, ReducerTier::Secondary, UnusedDeclarations::Kept},
});

/// If `main` ended in a jump before the rewrite, makes it do so afterwards. A miscompiled `main`
/// that falls off its end would exit with a meaningless status.
void keep_final_return(const syntax::Program& before, syntax::Program& after) {
    for (const syntax::Function* function : before.functions()) {
        if (function->name == "main" && !reducers::ends_in_a_jump(*function)) return;
    }
    reducers::each_function(after, [](syntax::Function& function) {
        if (function.name != "main" || reducers::ends_in_a_jump(function)) return;
        function.body.as<syntax::Block>()->statements.push_back(
            syntax::build::returning(syntax::build::number(0)));
    });
}

std::optional<syntax::Program> if_well_formed(syntax::Program program, syntax::Dialect dialect) {
    try {
        syntax::check(program, dialect);
    } catch (const Rejection&) {
        return std::nullopt;
    }
    return program;
}

}  // namespace

std::optional<syntax::Program> without_source(const syntax::Program& program,
                                              syntax::Dialect dialect) {
    syntax::Program copy{program.items};
    reducers::clean_up(copy, dialect, {});
    return if_well_formed(std::move(copy), dialect);
}

syntax::Program as_dead_code(const syntax::Program& program, syntax::Dialect dialect) {
    namespace build = syntax::build;
    syntax::Program copy{program.items};
    const auto is_taken = [&](const std::string& name) {
        return syntax::print(program).find(name) != std::string::npos;
    };
    std::string name = "m0";
    while (is_taken(name)) name += '0';
    reducers::each_function(copy, [&](syntax::Function& function) {
        if (function.name == "main") function.name = name;
    });
    copy.items.emplace_back(
        build::function("main", {}, build::list(build::returning(build::number(0)))));
    syntax::check(copy, dialect);
    return copy;
}

std::size_t reducer_count() { return reducer_table.size(); }
ReducerTier reducer_tier(std::size_t reducer) { return reducer_table.at(reducer).tier; }

std::optional<syntax::Program> reduce(const syntax::Program& program, syntax::Dialect dialect,
                                      std::size_t reducer, Sites& sites,
                                      const RunOptions& options) {
    syntax::Program copy{program.items};
    reducers::Reduction reduction{copy, dialect, sites, options};
    reducer_table.at(reducer).rewrite(reduction);
    if (sites.only_counting()) return std::nullopt;
    keep_final_return(program, copy);
    const bool dropped = reducer_table[reducer].unused == UnusedDeclarations::Dropped;
    reducers::clean_up(copy, dialect,
                       dropped ? reducers::mentions_in(program) : reducers::Mentions());
    return if_well_formed(std::move(copy), dialect);
}

}  // namespace pmc::gen
