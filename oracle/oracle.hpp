// The big-step semantics of ±C, as a function.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <unordered_map>
#include <unordered_set>

#include "core/evaluation.hpp"
#include "syntax/dialect.hpp"
#include "syntax/tree.hpp"

namespace pmc::oracle {

/// Runs a checked program.
Evaluation evaluate(const syntax::Program& program, const RunOptions& options = {});

/// In the order of Coverage::rules.
std::span<const Rule> rules();

/// Whether some program of the dialect fires the rule.
bool is_reachable(std::size_t rule, syntax::Dialect dialect);

/// What a run did at each node, for the shrinker.
struct Profile {
    struct Values {
        /// The first and the last time that it gave a plain, fully defined number.
        std::optional<std::int64_t> first;
        std::optional<std::int64_t> last;
    };
    /// The nodes that were started under the flag nil.
    std::unordered_map<const syntax::Expr*, Values> expressions;
    std::unordered_set<const syntax::Stmt*> statements;
};

Profile profile(const syntax::Program& program, const RunOptions& options = {});

}  // namespace pmc::oracle
