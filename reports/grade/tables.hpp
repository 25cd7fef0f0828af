// A class's grades for spreadsheets and for CI servers.
#pragma once

#include <string>

#include "harness/grade/report.hpp"

namespace pmc::reports {

/// A row for each submission, with each feature as a percentage. No cell can act as a formula.
std::string class_csv(const harness::grade::ClassReport& report);

/// A test suite for each submission, and a test case for each check.
std::string class_junit(const harness::grade::ClassReport& report);

}  // namespace pmc::reports
