// What `grade --json` prints and grades.json holds: all that is needed to resume and to merge.
#pragma once

#include <string>

#include "harness/grade/report.hpp"

namespace pmc::reports {

/// Where a submission's reports lie, from the class's folder.
Path student_folder(const harness::grade::Grade& grade);

/// `folder` is the class's, as the user named it.
std::string class_json(const harness::grade::ClassReport& report, const Path& folder);

/// Throws UserError, with a phrase that follows the file's name, if it is damaged or too new.
harness::grade::ClassReport parse_class_json(std::string_view text);

/// Gradescope's results.json.
std::string gradescope_json(const harness::grade::Grade& grade);

/// A class of one, with nothing that gives away the seed.
std::string student_json(const harness::grade::ClassReport& report,
                         const harness::grade::Grade& grade);

}  // namespace pmc::reports
