// The commands that may build a project, the likeliest first.
#pragma once

#include <string>
#include <vector>

#include "harness/grade/intake/build_system.hpp"

namespace pmc::harness::grade {

struct BuildPlan {
    BuildSystem system;
    /// A shell command, to run in the project's folder.
    std::string command;
};

/// `compiler` is the expected path of the project's compiler. Returns no plan if the project has no
/// build file.
std::vector<BuildPlan> build_plans_for(const Path& root, const Path& compiler);

/// Whether this is a folder such as `scripts`, whose only build file is a script that is meant to
/// run from the parent folder.
bool is_scripts_folder(const Path& folder);

}  // namespace pmc::harness::grade
