// The rewrites that put a test into a style. Each preserves the values that the test computes, and
// leaves the constructs in `kept` alone. The tree must be checked again afterwards.
#pragma once

#include "core/program.hpp"
#include "languages/pmc/suite/spelling/style.hpp"
#include "syntax/tree.hpp"

namespace pmc::languages::plus_minus_c::suite {

/// Writes `++`, `--` and `op=` on a variable as plain assignments, whose values are not used.
void expand_assignments(syntax::Program& program, const Style& style, const Features& kept);
/// Computes each large number into a global at the start of `main`.
void compute_large_numbers(syntax::Program& program, const Style& style, const Features& kept);
void replace_operators(syntax::Program& program, const Style& style, const Features& kept);

void replace_loops(syntax::Program& program, const Style& style, const Features& kept);
void move_variables(syntax::Program& program, const Style& style, const Features& kept);

/// Replaces the printf calls that print numbers with calls of the style's output function. Returns
/// false if none was replaced.
bool replace_output(syntax::Program& program, const Style& style, const Features& kept);
/// Makes the result of `main` say whether the checksum of all the values shown is the expected one.
void return_checksum(syntax::Program& program, std::int64_t expected);
void replace_main_exit(syntax::Program& program, const Style& style, const Features& kept);

/// Prepends the parts of `support_code` that the program uses.
void add_support_code(syntax::Program& program);

syntax::Function& main_of(syntax::Program& program);
/// Inserts the statements after the declarations without initialisers that open the function.
void insert_at_start(syntax::Function& function, std::vector<syntax::Stmt> statements);

}  // namespace pmc::languages::plus_minus_c::suite
