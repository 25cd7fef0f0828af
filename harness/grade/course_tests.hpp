// Turns a teacher's folder of programs into a graded feature, with a check for each program.
#pragma once

#include "harness/grade/suite.hpp"

namespace pmc::harness::grade {

/// Adds a warning for each file that cannot count as a test. Throws UserError if no file can.
SuiteFeature course_feature(const Language& language, const std::string& name, const Path& folder,
                            std::vector<std::string>& warnings);

}  // namespace pmc::harness::grade
