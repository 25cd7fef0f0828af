#pragma once

#include <string>

#include "harness/grade/report.hpp"

namespace pmc::reports {

/// Students against features, and the commonest faults.
std::string class_html(const harness::grade::ClassReport& report);

/// To be handed out, so it tells nothing of the rest of the class.
std::string student_html(const harness::grade::ClassReport& report,
                         const harness::grade::Grade& grade);

}  // namespace pmc::reports
