// Finds the project in what a student handed in, and unpacks the archives on the way to it.
#pragma once

#include <string>
#include <vector>

#include "core/language.hpp"
#include "harness/grade/intake/archives.hpp"
#include "harness/grade/settings.hpp"

namespace pmc::harness::grade {

/// Whether `--compiler` gives a command, and not a path.
bool has_compiler_command(const Settings& settings);

/// Returns the compiler's expected path in a project, or an empty path if none is specified.
Path expected_compiler(const CourseConventions& conventions, const Settings& settings);

struct FoundProject {
    /// The folder to build in. If nothing looks like a project, it is the best guess.
    Path root;
    std::vector<std::string> notes;
};

/// `top` is a private copy, and `compiler` is the compiler's expected path. Throws Unbuildable.
FoundProject find_project(const Path& top, const Path& compiler, const Settings& settings,
                          Unpacker& unpacker);

}  // namespace pmc::harness::grade
