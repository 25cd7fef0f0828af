// The rewrites that shrink a ±C program. They need not keep its meaning: the oracle evaluates each
// result afresh, and the shrinker keeps a result only if it is defined, is simpler, and still
// fails.
#pragma once

#include <cstddef>
#include <optional>

#include "core/program.hpp"
#include "syntax/dialect.hpp"
#include "syntax/tree.hpp"

namespace pmc::gen {

std::size_t reducer_count();
ReducerTier reducer_tier(std::size_t reducer);

/// A checked copy with the chosen sites rewritten, unless it is ill-formed or `sites` only counts.
std::optional<syntax::Program> reduce(const syntax::Program& program, syntax::Dialect dialect,
                                      std::size_t reducer, Sites& sites, const RunOptions& options);

/// A checked copy that has no source text, unless it is ill-formed.
std::optional<syntax::Program> without_source(const syntax::Program& program,
                                              syntax::Dialect dialect);

/// A checked copy in which `main` is renamed, and a new `main` calls nothing.
syntax::Program as_dead_code(const syntax::Program& program, syntax::Dialect dialect);

Complexity complexity_of(const syntax::Program& program);

}  // namespace pmc::gen
