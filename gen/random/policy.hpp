// Every distribution of one program. Each program draws its own: a feature that is left out makes
// room for the others, and cannot hide their bugs behind its own.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "core/program.hpp"
#include "core/random.hpp"
#include "syntax/dialect.hpp"

namespace pmc::gen {

/// A weighted choice among the rows of a table.
class Weights {
  public:
    void add(int weight) { sums_.push_back((sums_.empty() ? 0 : sums_.back()) + weight); }
    [[nodiscard]] std::size_t draw(Random& random) const;

  private:
    std::vector<int> sums_;
};

/// What a campaign asks of a program.
struct Steering {
    /// Names of rules. The productions that fire them get more weight.
    std::vector<std::string_view> favoured_rules;
    bool favour_exceptions = false;
    Features avoided;
    /// In percent of the usual.
    int size = 100;
};

struct Policy {
    syntax::Dialect dialect = syntax::Dialect::Pmc;
    Features avoided;

    Weights numbers;
    Weights addresses;
    Weights statements;

    int statement_count = 0;
    int expression_depth = 0;
    int block_length = 0;
    int most_parameters = 0;
    int most_functions = 0;

    // Chances, in percent.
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
    /// That a statement is of the same kind as the one around it, which invites shared state.
    int self_nesting = 0;
    int global = 0;
    int memory_place = 0;
    int address_sort = 0;
    int callable_sort = 0;
    int throwing_call = 0;
    int leave_by_exit = 0;
    int leave_by_exception = 0;
    int shuffled_functions = 0;
    /// That values go into a global checksum, and so to the final memory, instead of the output.
    int checksum = 0;

    [[nodiscard]] bool is_full() const { return dialect == syntax::Dialect::Pmc; }
    [[nodiscard]] bool has_exceptions() const { return dialect != syntax::Dialect::Cmm; }
};

Policy draw_policy(Random& random, syntax::Dialect dialect, const Steering& steering);

}  // namespace pmc::gen
