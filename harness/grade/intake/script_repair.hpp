// Repairs the line ends, encodings, links and execute bits that Windows breaks in scripts and
// makefiles.
#pragma once

#include <string>
#include <vector>

#include "support/files/files.hpp"

namespace pmc::harness::grade {

/// Whether the file is a script or a program that Linux would not run without a repair.
bool needs_repair_to_run(const Path& file);

/// Converts the scripts and makefiles below `top` to Unix line ends, and sets the execute bit on
/// scripts and programs. `compiler` counts as a script if it is text. Returns a note for each kind
/// of repair, with paths relative to `root`.
std::vector<std::string> repair_scripts(const Path& top, const Path& root, const Path& compiler);

bool has_execute_bit(const Path& file);

}  // namespace pmc::harness::grade
