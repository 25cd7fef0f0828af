// Finds the compiler among a project's executables.
#pragma once

#include <map>
#include <vector>

#include "support/files/files.hpp"

namespace pmc::harness::grade {

/// The modification time of each executable, by its path relative to the project's root.
using Executables = std::map<Path, std::filesystem::file_time_type>;

/// Returns the executables below `top`, except libraries and the internal files of build tools.
Executables executables_below(const Path& top, const Path& root);

/// Whether this is a regular file that really lies inside `top`. A link that leads out could point
/// to someone else's compiler.
bool is_own_file(const Path& file, const Path& top);

/// Returns the executable most likely to be the `expected` compiler, or several if they are tied.
std::vector<Path> likeliest_compilers(const Executables& executables, const Path& root,
                                      const Path& expected);

/// Whether a script may be a compiler itself, or may call the program `made` or another file of the
/// project. If not, it is left over from an earlier version, or only starts the build tool.
bool is_entry_point(const Path& script, const Path& root, const Path& made);

}  // namespace pmc::harness::grade
