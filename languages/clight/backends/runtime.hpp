// Wraps translated programs in the C runtime that they need, to make a file that can be built.
#pragma once

#include <string>

#include "languages/clight/backends/c_subset.hpp"
#include "languages/clight/backends/translator.hpp"

namespace pmc::languages::clight {

using Units = std::span<const Unit* const>;

/// A file with programs that have no threads, and `int pmc_run(int)`, which runs one of them. The
/// file needs no header and no inline assembly.
std::string sequential_batch(Units units, Translate translate, const CSubset& subset);

/// A file with programs that have threads. `./prog RUNS [MILLISECONDS [TIMEOUT [PROGRAM]]]` runs
/// one of them many times, and prints a line for each behaviour: the count, then `hang` or the exit
/// status and what was printed. It stops after MILLISECONDS. A run counts as a hang once it has
/// used TIMEOUT milliseconds of processor time. With no arguments, `./prog` is one ordinary run of
/// the first program.
std::string racing_batch(Units units, Translate translate, const CSubset& subset);

/// A complete C file for one program, with its own `main`.
std::string whole_file(const Unit& unit, Translate translate, const CSubset& subset = {});

}  // namespace pmc::languages::clight
