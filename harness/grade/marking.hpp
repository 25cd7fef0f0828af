// Runs the suite on one compiler. A test passes if any of its spellings passes, a check passes if
// all its tests pass, and only a passing check earns a mark. So the score depends only on the set
// of programs that pass, and cannot rise when that set shrinks.
//
// Everything else in marking saves calls of the compiler: batching, the order in which spellings
// are tried, and leaving a check at its first failed test. None of these can change which checks
// pass.
#pragma once

#include <functional>

#include "harness/grade/suite.hpp"
#include "harness/grade/test_runner.hpp"

namespace pmc::harness::grade {

struct FailedSpelling {
    const Spelling* spelling = nullptr;
    const TestRunner::Failed* result = nullptr;
};

/// A check that failed, with the test that failed it.
struct FailedCheck {
    CheckName name;
    const SuiteFeature* feature = nullptr;
    const SuiteCheck* check = nullptr;
    const SuiteTest* test = nullptr;
    /// The test's failed spellings, never empty. The first one best shows the check's own bug.
    std::vector<FailedSpelling> failures;
    /// Whether the test went wrong again when it was run once more.
    bool repeats = true;

    [[nodiscard]] const Failure& failure() const { return failures.front().result->failure; }
    [[nodiscard]] bool hangs() const { return failures.front().result->hung; }
};

struct Marking {
    std::vector<FeatureResult> features;
    /// The failed checks in the suite's order, including those that another check blocks.
    std::vector<FailedCheck> failed_checks;

    [[nodiscard]] CheckResult& result_of(const CheckName& name);
};

struct MarkingOptions {
    enum class Author : std::uint8_t {
        /// A test that the compiler is excused from blocks its check.
        Student,
        /// One of pmc's own backends. A test that it is excused from shows a limit of pmc, and does
        /// not count.
        Pmc
    };
    std::size_t jobs = 1;
    Author author = Author::Student;
    /// Called after each graded feature.
    std::function<void()> on_feature_done = [] {};
};

Marking mark(const Suite& suite, TestRunner& runner, const MarkingOptions& options);

}  // namespace pmc::harness::grade
