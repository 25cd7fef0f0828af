// The oracle's public interface: it runs a ±C program under the big-step semantics.
//
// To read the implementation, start with rules/machine.hpp, the interpreter. terms/ holds the
// syntax that it runs on, memory/ its values and blocks, libc/ the model of the C library, and
// trace/ the optional recording of coverage and derivations.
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

/// All the rules, in the order of Coverage::rules.
std::span<const Rule> rules();

/// Whether some program of the dialect fires the rule.
bool is_reachable(std::size_t rule, syntax::Dialect dialect);

/// A rule, one of its premises, the rule that concluded that premise, and the flag that it gave.
struct Context {
    /// Both index `rules()`.
    std::size_t rule = 0;
    std::size_t inner_rule = 0;
    /// The premise's name, such as "left operand".
    std::string_view premise;
    /// "nil", "brk", "cnt", "ret" or "exception".
    std::string_view flag;
};

/// The numbers that Coverage::contexts can hold for programs of the dialect, in increasing order.
std::span<const std::uint32_t> possible_contexts(syntax::Dialect dialect);

/// Every context's number is below this.
std::uint32_t context_bound();

Context context(std::uint32_t number);

/// Returns a name such as "OP2^chi / left operand / CALL^n / exception".
std::string context_name(std::uint32_t number);

/// What a run did at each node, for the shrinker.
struct Profile {
    struct Values {
        /// The first and the last plain number that the expression gave.
        std::optional<std::int64_t> first;
        std::optional<std::int64_t> last;
    };
    /// The nodes that were started under the flag nil.
    std::unordered_map<const syntax::Expr*, Values> expressions;
    std::unordered_set<const syntax::Stmt*> statements;
};

Profile profile(const syntax::Program& program, const RunOptions& options = {});

}  // namespace pmc::oracle
