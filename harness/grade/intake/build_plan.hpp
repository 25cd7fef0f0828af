// The commands that may build a project, the likeliest first.
#pragma once

#include <string>
#include <vector>

#include "harness/grade/intake/build_system.hpp"

namespace pmc::harness::grade {

struct BuildPlan {
    BuildSystem system;
    /// For a shell in the project's folder.
    std::string command;
};

/// `compiler` is where the project's compiler is expected. Empty if nothing builds the project.
std::vector<BuildPlan> build_plans_for(const Path& root, const Path& compiler);

/// Whether all that builds in this folder is a script that is meant to run from the one above.
bool is_scripts_folder(const Path& folder);

}  // namespace pmc::harness::grade
