// What `grade --json` prints and grades.json holds: all that is needed to resume and to merge.
#pragma once

#include <string>

#include "harness/grade/report.hpp"

namespace pmc::reports {

/// The folder of a submission's reports, relative to the class's folder.
Path student_folder(const harness::grade::Grade& grade);

/// `folder` is the class's folder, as the user named it.
std::string class_json(const harness::grade::ClassReport& report, const Path& folder);

/// Throws UserError if the text is damaged or too new. The message is worded to follow a file name.
harness::grade::ClassReport parse_class_json(std::string_view text);

/// Gradescope's results.json.
std::string gradescope_json(const harness::grade::Grade& grade);

/// The same format with only this student, and without the fields that reveal the seed.
std::string student_json(const harness::grade::ClassReport& report,
                         const harness::grade::Grade& grade);

}  // namespace pmc::reports
