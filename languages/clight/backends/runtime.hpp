// The C that goes around a translation. A file gets only the parts that it needs.
#pragma once

#include <string>

#include "languages/clight/backends/c_subset.hpp"
#include "languages/clight/backends/translator.hpp"

namespace pmc::languages::clight {

using Units = std::span<const Unit* const>;

/// Programs with no threads, and `int pmc_run(int)`, which runs one of them. It needs no header and
/// no assembly.
std::string sequential_batch(Units units, Translate translate, const CSubset& subset);

/// `./prog RUNS [MILLISECONDS [PATIENCE [PROGRAM]]]` runs one of the programs many times, and
/// prints a line for each behaviour: the count, then `hang` or the exit status and what was
/// printed. It stops after MILLISECONDS. A run hangs once it has used PATIENCE milliseconds of
/// processor time. With no arguments, it is one ordinary run of the first program.
std::string racing_batch(Units units, Translate translate, const CSubset& subset);

/// A file that stands alone.
std::string whole_file(const Unit& unit, Translate translate, const CSubset& subset = {});

}  // namespace pmc::languages::clight
