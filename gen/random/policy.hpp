// The generation policy, after YARPGen's: the distributions from which one program is drawn.
//
// Each program draws its own policy, and that policy leaves many productions and features out
// altogether. This is swarm testing: the features that remain meet more often, and a bug in a
// feature that is left out cannot hide theirs. chances.hpp has the chances that never vary.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <string>
#include <string_view>
#include <vector>

#include "core/random.hpp"
#include "gen/features/feature_set.hpp"
#include "gen/random/chances.hpp"
#include "syntax/dialect.hpp"

namespace pmc::gen {

/// A weighted choice among the rows of a table.
class Weights {
  public:
    Weights() { sums_.fill(std::numeric_limits<int>::max()); }
    void add(int weight) { sums_.at(count_++) = total_ += weight; }
    [[nodiscard]] std::size_t draw(Random& random) const;

  private:
    /// The running sums. A fixed size lets the compiler search them with vector instructions.
    std::array<int, 40> sums_{};
    std::size_t count_ = 0;
    int total_ = 0;
};

/// What a campaign asks of a program.
struct Steering {
    /// Names of rules. The productions that fire them get more weight.
    std::vector<std::string_view> favoured_rules;
    bool favour_exceptions = false;
    /// Features that the program should not have.
    FeatureSet avoided;
    /// The program's size, in percent of the usual size.
    int size = 100;
};

struct Policy {
    syntax::Dialect dialect = syntax::Dialect::Pmc;
    FeatureSet avoided;

    // The weights of the rows of the three tables in productions.hpp.
    Weights number_weights;
    Weights address_weights;
    Weights statement_weights;

    int statement_count = 0;
    int expression_depth = 0;
    int block_length = 0;
    int most_parameters = 0;
    int most_functions = 0;
    /// Only avoided features set these limits. Slots are a function's parameters and locals.
    std::size_t most_arguments = SIZE_MAX;
    std::size_t parameter_limit = SIZE_MAX;
    std::size_t most_locals = SIZE_MAX;
    std::size_t most_slots = SIZE_MAX;
    std::size_t most_labels = SIZE_MAX;

    // The chances, in percent, that are drawn for each program.
    int leaf = 0;
    int literal_leaf = 0;
    int wide_literal = 0;
    int odd_spelling = 0;
    int odd_name = 0;
    int odd_type = 0;
    int odd_string = 0;
    int shadowing = 0;
    int late_declaration = 0;
    int declarator_list = 0;
    int global_initialiser = 0;
    int bare_body = 0;
    /// A statement is of the same kind as the statement around it. This finds compilers that keep
    /// one label or counter for both.
    int self_nesting = 0;
    int global = 0;
    int memory_place = 0;
    int address_sort = 0;
    int callable_sort = 0;
    int throwing_call = 0;
    int leave_by_exit = 0;
    int leave_by_exception = 0;
    int shuffled_functions = 0;
    /// Values are added to a global checksum, which is seen in the final memory, and not printed.
    int checksum = 0;

    LiteralChances literals;
    OperatorChances operators;
    ExpressionChances expressions;
    MemoryChances memory;
    VariableChances variables;
    FunctionChances functions;
    StatementChances statements;
    LoopChances loops;
    SwitchChances switches;
    JumpChances jumps;
    HandlerChances handlers;

    [[nodiscard]] bool avoids(Feature feature) const { return avoided.contains(feature); }
    [[nodiscard]] bool avoids_any(const std::vector<Feature>& features) const {
        return std::ranges::any_of(features, [&](Feature feature) { return avoids(feature); });
    }
    [[nodiscard]] bool allows_parameters(std::size_t count) const {
        return count <= parameter_limit;
    }
    [[nodiscard]] bool avoids_name(Role role, NameClass name_class) const {
        return name_class != NameClass::Plain &&
               avoided.contains(odd_name_feature(role, name_class));
    }
    /// Whether the dialect is the whole of ±C.
    [[nodiscard]] bool is_full() const { return dialect == syntax::Dialect::Pmc; }
    [[nodiscard]] bool has_exceptions() const { return dialect != syntax::Dialect::Cmm; }
};

Policy draw_policy(Random& random, syntax::Dialect dialect, const Steering& steering);

}  // namespace pmc::gen
