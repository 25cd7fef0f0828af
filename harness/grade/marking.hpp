// Runs the suite on one compiler, feature by feature. A batch can only clear a test: a check fails
// once one of its tests has gone wrong alone, and the referee has sided with the oracle.
#pragma once

#include <chrono>
#include <functional>

#include "harness/failure.hpp"
#include "harness/grade/suite.hpp"

namespace pmc::harness::grade {

/// What a failed or blocked check leaves to be explained.
struct Lead {
    CheckName name;
    const SuiteCheck* check = nullptr;
    /// Present if the check failed.
    std::optional<Failure> failure;
    /// Whether the compiler hangs on that program, so that each further try costs a long wait.
    bool hangs = false;
    /// Further tests that went wrong in a batch.
    std::vector<const Trial*> suspects;
};

struct Marking {
    std::vector<FeatureResult> features;
    std::vector<Lead> leads;
    /// Whether the compiler reads a waived rule in another way.
    bool uses_a_waiver = false;
};

struct MarkingOptions {
    std::size_t jobs = 1;
    /// What the backend allows for the first try at a build.
    std::chrono::milliseconds compile_time = std::chrono::seconds(10);
    /// Called after each feature.
    std::function<void()> advanced = [] {};
};

Marking mark(const Suite& suite, const Language& language, const Backend& backend,
             const MarkingOptions& options);

}  // namespace pmc::harness::grade
