// Undoes what Windows does to scripts and makefiles.
#pragma once

#include <string>
#include <vector>

#include "support/files/files.hpp"

namespace pmc::harness::grade {

/// Whether it is a script or a program that Linux would not start as it is.
bool needs_repair_to_run(const Path& file);

/// Gives Unix line ends to the scripts and makefiles below `top`, and the run bit to its scripts
/// and programs. `compiler` counts as a script if it is text. Returns a note for each kind of
/// repair, with paths from `root`.
std::vector<std::string> repair_scripts(const Path& top, const Path& root, const Path& compiler);

bool has_run_bit(const Path& file);

}  // namespace pmc::harness::grade
