// The grades as an Excel workbook. Excel reads a CSV file with its locale's separator, decimal mark
// and code page, so no single CSV file opens correctly everywhere.
#pragma once

#include <string>

#include "harness/grade/report.hpp"

namespace pmc::reports {

/// The bytes of an .xlsx file with the rows and columns of `class_csv`.
std::string class_xlsx(const harness::grade::ClassReport& report);

}  // namespace pmc::reports
