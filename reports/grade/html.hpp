// The HTML pages of `pmc grade`: one for the class, and one for each student.
#pragma once

#include <string>

#include "harness/grade/report.hpp"

namespace pmc::reports {

/// A matrix of students against features, and a list of the commonest faults.
std::string class_html(const harness::grade::ClassReport& report);

/// This page is handed to the student, so it reveals nothing about the rest of the class.
std::string student_html(const harness::grade::ClassReport& report,
                         const harness::grade::Grade& grade);

}  // namespace pmc::reports
