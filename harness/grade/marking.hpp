// Runs the suite on one compiler. A test passes if any of its spellings does, a check passes if all
// its tests do, and only a check that passes earns a mark. So the score depends on nothing but the
// set of programs that pass, and cannot rise when that set shrinks.
//
// All else here saves calls of the compiler: batches, the order in which spellings are tried, and
// leaving a check at its first failed test. None of that can change which checks pass.
#pragma once

#include <functional>

#include "harness/grade/suite.hpp"
#include "harness/grade/test_runner.hpp"

namespace pmc::harness::grade {

struct FailedSpelling {
    const Spelling* spelling = nullptr;
    const TestRunner::Failed* result = nullptr;
};

/// The test that has failed a check.
struct Lead {
    CheckName name;
    const SuiteFeature* feature = nullptr;
    const SuiteCheck* check = nullptr;
    const SuiteTest* test = nullptr;
    /// Never empty. The one that best shows the check's own bug comes first.
    std::vector<FailedSpelling> failures;
    /// Whether the test went wrong again when it was run once more.
    bool repeats = true;

    [[nodiscard]] const Failure& failure() const { return failures.front().result->failure; }
    [[nodiscard]] bool hangs() const { return failures.front().result->hung; }
};

struct Marking {
    std::vector<FeatureResult> features;
    /// In the suite's order.
    std::vector<Lead> leads;

    [[nodiscard]] CheckResult& result_of(const CheckName& name);
};

struct MarkingOptions {
    enum class Author : std::uint8_t {
        Student,
        /// What one of pmc's own backends is excused from is pmc's limit, and does not count.
        Pmc
    };
    std::size_t jobs = 1;
    Author author = Author::Student;
    /// Called after each feature.
    std::function<void()> advanced = [] {};
};

Marking mark(const Suite& suite, TestRunner& runner, const MarkingOptions& options);

}  // namespace pmc::harness::grade
