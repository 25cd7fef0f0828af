#include "reports/grade/spreadsheet.hpp"

#include "reports/grade/text.hpp"
#include "reports/grade/workbook.hpp"

namespace pmc::reports {
namespace {

using harness::grade::Grade;

SheetRow heading_row(const harness::grade::ClassReport& report) {
    SheetRow row{"name", "score", "state", "bugs"};
    if (!report.grades.empty()) {
        for (const auto& feature : report.grades.front().features) row.emplace_back(feature.name);
    }
    row.emplace_back("summary");
    return row;
}

SheetRow grade_row(const Grade& grade) {
    const bool has_score = grade.state != Grade::State::Ungraded;
    SheetRow row{grade.name, has_score ? Tenths{grade.score()} : SheetCell(),
                 std::string(harness::grade::state_names[grade.state]), grade.bugs.size()};
    for (const auto& feature : grade.features) {
        const bool counts = has_score && feature.status() != harness::grade::CheckStatus::Waived;
        row.push_back(counts ? Tenths{100 * grade.share(feature)} : SheetCell());
    }
    row.emplace_back(outcome_of(grade));
    return row;
}

}  // namespace

std::string class_xlsx(const harness::grade::ClassReport& report) {
    std::vector<SheetRow> rows{heading_row(report)};
    for (const Grade& grade : report.grades) rows.push_back(grade_row(grade));
    return workbook_bytes("Grades", rows);
}

}  // namespace pmc::reports
