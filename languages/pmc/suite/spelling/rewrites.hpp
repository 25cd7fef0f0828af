// The steps that put a test into a style. Each keeps the values that the test computes, and leaves
// alone the constructs in `kept`. The tree must be checked again afterwards.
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

/// Gives the numbers that printf shows to the style's function. False if there are none.
bool replace_output(syntax::Program& program, const Style& style, const Features& kept);
/// `main` returns whether the checksum of all that was shown is the expected one.
void return_checksum(syntax::Program& program, std::int64_t expected);
void replace_main_exit(syntax::Program& program, const Style& style, const Features& kept);

/// Puts in front what the program uses of `support_code`.
void add_support_code(syntax::Program& program);

syntax::Function& main_of(syntax::Program& program);
/// After the declarations with which it opens.
void insert_at_start(syntax::Function& function, std::vector<syntax::Stmt> statements);

}  // namespace pmc::languages::plus_minus_c::suite
