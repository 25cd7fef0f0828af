#include "reports/grade/spreadsheet.hpp"

#include <fmt/core.h>
#include <xlsxwriter.h>

#include <algorithm>
#include <cstdlib>

#include "reports/grade/text.hpp"
#include "support/error.hpp"
#include "support/text/text.hpp"

namespace pmc::reports {
namespace {

using harness::grade::Grade;

/// A workbook reads `_x0041_` as `A`. Escaping the first underscore keeps such text literal.
std::string without_escapes(std::string_view text) {
    std::string safe;
    for (; !text.empty(); text.remove_prefix(1)) {
        const bool is_escape = text.starts_with("_x") && text.size() > 6 && text[6] == '_';
        safe += is_escape ? "_x005F_" : text.substr(0, 1);
    }
    return safe;
}

/// Fills a sheet cell by cell, and makes each column as wide as its text.
class SheetWriter {
  public:
    explicit SheetWriter(lxw_workbook* book)
        : sheet_(workbook_add_worksheet(book, "Grades")),
          heading_(workbook_add_format(book)),
          text_(workbook_add_format(book)),
          tenths_(workbook_add_format(book)) {
        format_set_bold(heading_);
        // Otherwise a name such as `=1+1` or `007` would change when its cell is edited.
        format_set_num_format(text_, "@");
        format_set_num_format(tenths_, "0.0");
        worksheet_freeze_panes(sheet_, 1, 1);
    }

    void text(std::string_view text) {
        const std::string shown = printable(abbreviate(text, 1000));
        worksheet_write_string(sheet_, row_, column_, without_escapes(shown).c_str(),
                               row_ == 0 ? heading_ : text_);
        advance(character_count(shown));
    }

    void count(std::size_t number) {
        worksheet_write_number(sheet_, row_, column_, static_cast<double>(number), nullptr);
        advance(0);
    }

    /// Rounds the number in the same way as the other reports.
    void percentage(std::optional<double> number) {
        if (number) {
            const double rounded = std::strtod(fmt::format("{:.1f}", *number).c_str(), nullptr);
            worksheet_write_number(sheet_, row_, column_, rounded, tenths_);
        }
        advance(0);
    }

    void end_row() {
        ++row_;
        column_ = 0;
    }

    void fit_columns() const {
        lxw_col_t column = 0;
        for (const std::size_t characters : widths_) {
            const auto width = static_cast<double>(std::clamp<std::size_t>(characters, 6, 80));
            worksheet_set_column(sheet_, column, column, width + 2, nullptr);
            ++column;
        }
    }

  private:
    void advance(std::size_t width) {
        if (widths_.size() <= column_) widths_.push_back(0);
        widths_[column_] = std::max(widths_[column_], width);
        ++column_;
    }

    lxw_worksheet* sheet_;
    lxw_format* heading_;
    lxw_format* text_;
    lxw_format* tenths_;
    lxw_row_t row_ = 0;
    lxw_col_t column_ = 0;
    std::vector<std::size_t> widths_;
};

void write_grade_row(const Grade& grade, SheetWriter& sheet) {
    const bool has_score = grade.state != Grade::State::Ungraded;
    sheet.text(grade.name);
    sheet.percentage(has_score ? std::optional(grade.score()) : std::nullopt);
    sheet.text(harness::grade::state_names[grade.state]);
    sheet.count(grade.bugs.size());
    for (const auto& feature : grade.features) {
        const bool counts = has_score && feature.status() != harness::grade::CheckStatus::Waived;
        sheet.percentage(counts ? std::optional(100 * grade.share(feature)) : std::nullopt);
    }
    sheet.text(outcome_of(grade));
    sheet.end_row();
}

}  // namespace

std::string class_xlsx(const harness::grade::ClassReport& report) {
    // The library writes only to a file.
    const ScratchFolder scratch;
    const Path file = scratch / "grades.xlsx";
    std::string folder = scratch.path();
    lxw_workbook_options options{};
    options.tmpdir = folder.data();
    lxw_workbook* const book = workbook_new_opt(file.c_str(), &options);
    if (book == nullptr) throw std::bad_alloc();

    SheetWriter sheet(book);
    for (const char* heading : {"name", "score", "state", "bugs"}) sheet.text(heading);
    if (!report.grades.empty()) {
        for (const auto& feature : report.grades.front().features) sheet.text(feature.name);
    }
    sheet.text("summary");
    sheet.end_row();
    for (const Grade& grade : report.grades) write_grade_row(grade, sheet);
    sheet.fit_columns();
    if (const lxw_error error = workbook_close(book); error != LXW_NO_ERROR)
        throw UserError(fmt::format("cannot write the spreadsheet: {}", lxw_strerror(error)));
    return read_file(file);
}

}  // namespace pmc::reports
