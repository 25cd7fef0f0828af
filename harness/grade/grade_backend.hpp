// Grades a compiler that is ready to be called: marks it, and lists its bugs.
#pragma once

#include "harness/grade/grader.hpp"

namespace pmc::harness::grade {

/// Fills in the grade's feature results, bugs and state, and adds to its notes. Calls
/// `on_feature_done` after each graded feature.
void grade_backend(const Course& course, const Backend& backend, std::size_t jobs,
                   const std::function<void()>& on_feature_done, Grade& grade);

}  // namespace pmc::harness::grade
