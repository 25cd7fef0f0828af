#include "gen/reduce.hpp"

#include <array>

#include "gen/reduce/reducers.hpp"
#include "syntax/check.hpp"

namespace pmc::gen {
namespace {

// The boldest first. Renaming is early because only then can candidates share a batch.
constexpr auto reducer_table = std::to_array<void (*)(reducers::Draft&)>({
    reducers::drop_statements,     reducers::drop_unexecuted,        reducers::drop_unused,
    reducers::rename_canonically,  reducers::unwrap_statements,      reducers::substitute_values,
    reducers::drop_clauses,        reducers::drop_printed_values,    reducers::return_early,
    reducers::drop_parameters,     reducers::inline_calls,           reducers::keep_an_operand,
    reducers::splice_blocks,       reducers::inline_variables,       reducers::substitute_last_values,
    reducers::flatten_arrays,      reducers::localise_globals,       reducers::split_declarations,
    reducers::join_initialisers,   reducers::spell_plainly,          reducers::merge_variables,
    reducers::substitute_effects,  reducers::simplify_statements,    reducers::simplify_operators,
    reducers::shorten_strings,     reducers::lower_numbers,          reducers::reorder_functions,
});

}  // namespace

std::size_t reducer_count() { return reducer_table.size(); }

std::optional<syntax::Program> reduce(const syntax::Program& program, syntax::Dialect dialect,
                                      std::size_t reducer, Sites& sites, const RunOptions& options) {
    syntax::Program copy{program.items};
    reducers::Draft draft{copy, dialect, sites, options};
    reducer_table.at(reducer)(draft);
    if (sites.only_counting()) return std::nullopt;
    reducers::tidy(copy, dialect, reducers::mentions_in(program));
    try {
        syntax::check(copy, dialect);
    } catch (const Rejection&) {
        return std::nullopt;
    }
    return copy;
}

}  // namespace pmc::gen
