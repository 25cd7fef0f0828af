#include "gen/reduce/reduce.hpp"

#include <array>

#include "gen/reduce/reducers.hpp"
#include "syntax/check.hpp"
#include "syntax/print.hpp"

namespace pmc::gen {
namespace {

/// What becomes of the declarations whose last use a reducer takes away.
enum class Leftovers : std::uint8_t { Dropped, Kept };

struct Reducer {
    void (*rewrite)(reducers::Draft&);
    Leftovers leftovers = Leftovers::Dropped;
};

// The boldest first.
constexpr auto reducer_table = std::to_array<Reducer>({
    {reducers::drop_statements},
    {reducers::drop_unexecuted},
    {reducers::drop_unused},
    {reducers::unwrap_statements},
    {reducers::substitute_values},
    {reducers::drop_clauses},
    {reducers::drop_printed_values},
    {reducers::return_early},
    {reducers::drop_parameters},
    {reducers::inline_calls},
    {reducers::promote_functions},
    {reducers::keep_an_operand},
    {reducers::splice_blocks},
    {reducers::inline_variables},
    {reducers::substitute_last_values},
    {reducers::flatten_arrays},
    {reducers::allocate_words},
    {reducers::localise_globals},
    {reducers::split_declarations},
    {reducers::join_initialisers},
    {reducers::spell_plainly},
    {reducers::rename_canonically},
    {reducers::merge_variables},
    {reducers::substitute_effects},
    {reducers::simplify_statements},
    {reducers::simplify_operators},
    {reducers::shorten_strings},
    {reducers::lower_numbers},
    {reducers::reorder_functions},
    {reducers::drop_statements, Leftovers::Kept},
    {reducers::drop_clauses, Leftovers::Kept},
    {reducers::drop_unused, Leftovers::Kept},
    {reducers::substitute_values, Leftovers::Kept},
});

bool ends_in_a_jump(const syntax::Function& function) {
    const auto& statements = function.body.as<syntax::Block>()->statements;
    return !statements.empty() &&
           (statements.back().is<syntax::Return>() || statements.back().is<syntax::Throw>());
}

/// A miscompiled `main` that could fall off its end would show a status that means nothing.
void keep_main_closed(const syntax::Program& before, syntax::Program& after) {
    for (const syntax::Function* function : before.functions()) {
        if (function->name == "main" && !ends_in_a_jump(*function)) return;
    }
    reducers::each_function(after, [](syntax::Function& function) {
        if (function.name != "main" || ends_in_a_jump(function)) return;
        function.body.as<syntax::Block>()->statements.push_back(
            syntax::build::returning(syntax::build::number(0)));
    });
}

}  // namespace

syntax::Program dormant(const syntax::Program& program, syntax::Dialect dialect) {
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

std::optional<syntax::Program> reduce(const syntax::Program& program, syntax::Dialect dialect,
                                      std::size_t reducer, Sites& sites,
                                      const RunOptions& options) {
    syntax::Program copy{program.items};
    reducers::Draft draft{copy, dialect, sites, options};
    reducer_table.at(reducer).rewrite(draft);
    if (sites.only_counting()) return std::nullopt;
    keep_main_closed(program, copy);
    const bool dropped = reducer_table[reducer].leftovers == Leftovers::Dropped;
    reducers::tidy(copy, dialect, dropped ? reducers::mentions_in(program) : reducers::Mentions());
    try {
        syntax::check(copy, dialect);
    } catch (const Rejection&) {
        return std::nullopt;
    }
    return copy;
}

}  // namespace pmc::gen
