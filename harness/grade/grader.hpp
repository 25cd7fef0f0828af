// Takes one submission from its files to its grade.
#pragma once

#include <functional>
#include <span>

#include "harness/grade/submission.hpp"
#include "harness/grade/suite.hpp"

namespace pmc::harness::grade {

/// What is the same for the whole class.
struct Course {
    const LanguageFamily& family;
    const Language& language;
    const Settings& settings;
    const Suite& suite;
    Isolation isolation = Isolation::Bubblewrap;
};

/// Whatever the submission does ends in a grade. Only Interrupted is thrown. `advanced` is called
/// after each feature.
Grade grade_submission(const Course& course, const Submission& submission,
                       const HiddenPaths& hidden_paths, std::size_t jobs,
                       const std::function<void()>& advanced);

}  // namespace pmc::harness::grade
