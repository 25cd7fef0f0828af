// Grades one submission. The steps are to copy and build it (workspace.hpp), to run the suite
// (marking.hpp), and to find its bugs (bugs.hpp). docs/teachers.md explains the method.
#pragma once

#include <functional>
#include <span>

#include "harness/grade/submission.hpp"
#include "harness/grade/suite.hpp"

namespace pmc::harness::grade {

/// The inputs that are the same for every submission.
struct Course {
    const LanguageFamily& family;
    const Language& language;
    const Settings& settings;
    const Suite& suite;
    Isolation isolation = Isolation::Bubblewrap;
};

/// Returns a grade whatever the submission does, and throws only Interrupted. Calls
/// `on_feature_done` after each graded feature.
Grade grade_submission(const Course& course, const Submission& submission,
                       const HiddenPaths& hidden_paths, std::size_t jobs,
                       const std::function<void()>& on_feature_done);

}  // namespace pmc::harness::grade
