// Keeps what generalising a case found in a hidden file beside it, so that a later campaign need
// not repeat the experiments. The file is only a cache: without it, the case is generalised again.
#pragma once

#include "harness/findings/finding.hpp"

namespace pmc::harness {

/// Does nothing if the finding has no pattern, or if the corpus cannot be written.
void store_pattern(const Finding& finding);

/// Gives the finding its triggers. If its case has no pattern, and the compiler is the same or does
/// the same, it gets the pattern too. Returns false if the file is missing, damaged or of a later
/// version.
bool load_pattern(Finding& finding);

void remove_pattern(const Path& case_file);

}  // namespace pmc::harness
