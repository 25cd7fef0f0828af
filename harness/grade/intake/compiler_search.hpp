// Finds the compiler among a project's executables.
#pragma once

#include <map>
#include <vector>

#include "support/files/files.hpp"

namespace pmc::harness::grade {

/// By path from the project's root: when each executable file was written.
using Executables = std::map<Path, std::filesystem::file_time_type>;

/// Those below `top`, less libraries and what build tools keep for themselves.
Executables executables_below(const Path& top, const Path& root);

/// A link that leads out of `top` could name someone else's compiler.
bool is_own_file(const Path& file, const Path& top);

/// The likeliest to be the compiler that is `expected`: several if nothing tells them apart.
std::vector<Path> likeliest_compilers(const Executables& executables, const Path& root,
                                      const Path& expected);

/// Whether a script may be a compiler itself, or may call the program `made` or another file of the
/// project. If not, it is left over from an earlier version, or only starts the build tool.
bool is_way_in(const Path& script, const Path& root, const Path& made);

}  // namespace pmc::harness::grade
