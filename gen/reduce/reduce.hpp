// The rewrites that shrink a program. They need not keep its meaning: the oracle judges each
// result afresh, and the shrinker keeps it only if it is defined, simpler, and still fails.
#pragma once

#include <cstddef>
#include <optional>

#include "core/program.hpp"
#include "syntax/dialect.hpp"
#include "syntax/tree.hpp"

namespace pmc::gen {

std::size_t reducer_count();

/// A checked copy with the chosen sites rewritten, unless it is ill-formed or `sites` only counts.
std::optional<syntax::Program> reduce(const syntax::Program& program, syntax::Dialect dialect,
                                      std::size_t reducer, Sites& sites, const RunOptions& options);

/// With a new `main` that calls nothing.
syntax::Program dormant(const syntax::Program& program, syntax::Dialect dialect);

Complexity complexity_of(const syntax::Program& program);

}  // namespace pmc::gen
