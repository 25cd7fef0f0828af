// An Office Open XML workbook (.xlsx, ECMA-376) with one sheet.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace pmc::reports {

/// Is shown with one decimal.
struct Tenths {
    double number = 0;
};

/// A text stays text, even if it looks like a formula or a number.
using SheetCell = std::variant<std::monostate, std::string, std::size_t, Tenths>;
using SheetRow = std::vector<SheetCell>;

/// The first row is the heading. It stays in view, and so does the first column.
std::string workbook_bytes(std::string_view sheet_name, const std::vector<SheetRow>& rows);

}  // namespace pmc::reports
