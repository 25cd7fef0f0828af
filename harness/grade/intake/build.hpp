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

/// How one attempt at a build differs from the first attempt.
struct BuildAttempt {
    bool has_more_time = false;
    /// What an earlier attempt was missing. If present, submitted build products may be used.
    std::optional<MissingInputs> missing;
    /// An index into the project's build plans.
    std::size_t plan = 0;
};

/// The build failed, but the project has another plan to try on a fresh copy.
struct PlanFailed : Unbuildable {
    using Unbuildable::Unbuildable;
};

/// The build failed, but the attempt `next` may succeed on a fresh copy.
struct RetryBuild : std::exception {
    explicit RetryBuild(BuildAttempt how) : next(std::move(how)) {}
    BuildAttempt next;
};

struct BuildRequest {
    /// `top` is the private copy, in a scratch folder, and `root` is the project inside it.
    Path top;
    Path root;
    /// The compiler's expected path, relative to `root`. Empty if no path is specified.
    Path expected;
    const Settings& settings;
    const BackendOptions& options;
    BuildAttempt how;
};

struct BuiltProject {
    /// The compiler, as `--backend` would name it.
    std::string backend;
    std::vector<std::string> notes;
    /// The build's error, if the build failed and a submitted compiler is used instead.
    std::optional<std::string> failure;
};

/// Throws RetryBuild, PlanFailed or Unbuildable. Throws UserError if the machine is at fault.
BuiltProject build_project(const BuildRequest& request);

}  // namespace pmc::harness::grade
