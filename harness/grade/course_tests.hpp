// A teacher's own folder of programs, as a feature.
#pragma once

#include "harness/grade/suite.hpp"

namespace pmc::harness::grade {

/// Adds a warning for each file that cannot count. Throws UserError if none can.
SuiteFeature course_feature(const Language& language, const std::string& name, const Path& folder,
                            std::vector<std::string>& warnings);

}  // namespace pmc::harness::grade
