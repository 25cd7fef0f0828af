// Grades a compiler that is ready to be called: marks it, and lists its bugs.
#pragma once

#include "harness/grade/grader.hpp"

namespace pmc::harness::grade {

/// Fills in the grade's features, bugs and state, and adds to its notes.
void grade_backend(const Course& course, const Backend& backend, std::size_t jobs,
                   const std::function<void()>& advanced, Grade& grade);

}  // namespace pmc::harness::grade
