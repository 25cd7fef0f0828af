// Builds a project from its sources in the sandbox, and finds its compiler.
#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <vector>

#include "core/language.hpp"
#include "harness/grade/intake/build_products.hpp"
#include "harness/grade/intake/unbuildable.hpp"
#include "harness/grade/settings.hpp"

namespace pmc::harness::grade {

/// How one try at a build differs from the first.
struct BuildTry {
    bool has_more_time = false;
    /// Present if it may use the products that were handed in.
    std::optional<Lack> lack;
    /// Its place among the project's build plans.
    std::size_t plan = 0;
};

/// The build has failed, but the project has another plan, for a fresh copy.
struct PlanFailed : Unbuildable {
    using Unbuildable::Unbuildable;
};

/// The build has failed, but may succeed on a fresh copy with this try.
struct BuildAgain : std::exception {
    explicit BuildAgain(BuildTry how) : next(std::move(how)) {}
    BuildTry next;
};

struct BuildOrder {
    /// The private copy, in a scratch folder, and the project inside it.
    Path top;
    Path root;
    /// Where the compiler is expected, from the root. Empty if nothing says.
    Path expected;
    const Settings& settings;
    const BackendOptions& options;
    BuildTry how;
};

struct BuiltProject {
    /// As `--backend` would name its compiler.
    std::string backend;
    std::vector<std::string> notes;
    /// Present if the build failed, and the compiler is one that was handed in.
    std::optional<std::string> failure;
};

/// Throws BuildAgain, PlanFailed, Unbuildable, or UserError if the machine is at fault.
BuiltProject build_project(const BuildOrder& order);

}  // namespace pmc::harness::grade
