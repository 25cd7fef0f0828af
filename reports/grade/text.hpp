// Grades as plain text, and the phrases that all their reports share.
#pragma once

#include <string>

#include "harness/grade/report.hpp"
#include "harness/grade/suite.hpp"
#include "reports/common/style.hpp"

namespace pmc::reports {

/// Such as "93.5", or "-" if the submission has no score.
std::string score_of(const harness::grade::Grade& grade);
/// One line that names the failing features, or says why the submission could not be run.
std::string outcome_of(const harness::grade::Grade& grade);
/// Such as "blocked by loops/while, and earns nothing until that works".
std::string status_of(const harness::grade::CheckResult& check);
/// Such as "dialect pmc, waiving logic/value". It tells a student nothing of the seed.
std::string public_conditions_of(const harness::grade::ClassReport& report);
/// Such as "dialect pmc, seed 1, 1500 tests".
std::string conditions_of(const harness::grade::ClassReport& report);

/// Splits a program's output into lines, and quotes those that are empty or have invisible
/// characters.
std::vector<std::string> visible_lines(std::string_view output);

std::string bug_text(const harness::grade::Grade& grade, std::size_t index,
                     const Style& style = {});
/// Each check's status, and then the bugs behind them.
std::string feature_text(const harness::grade::Grade& grade,
                         const harness::grade::FeatureResult& feature);

/// A table of the class. A class of one also gets its bugs.
std::string class_text(const harness::grade::ClassReport& report, const Path& folder,
                       const Style& style);

/// Every feature and check, for `--list`.
std::string suite_text(const harness::grade::Suite& suite);

}  // namespace pmc::reports
