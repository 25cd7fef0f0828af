// A workbook is a zip archive of XML parts. `Sheet` makes the two that hold the cells, and the
// others are fixed. They are written here because distributions have no static library for the
// format.

#include "reports/grade/workbook.hpp"

#include <archive.h>
#include <archive_entry.h>
#include <fmt/format.h>

#include <algorithm>
#include <memory>

#include "reports/common/html.hpp"
#include "support/error.hpp"
#include "support/match.hpp"
#include "support/text/text.hpp"

namespace pmc::reports {
namespace {

constexpr std::string_view sheet_namespace =
    "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
constexpr std::string_view relation_namespace =
    "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

/// The positions in `cellXfs` of `cell_styles`.
enum class CellStyle : std::uint8_t { General, Heading, Text, OneDecimal };

// Format 49 is "@". Without it, a name such as `=1+1` or `007` changes when its cell is edited.
constexpr std::string_view cell_styles =
    R"(<numFmts count="1"><numFmt numFmtId="164" formatCode="0.0"/></numFmts>)"
    R"(<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font>)"
    R"(<font><b/><sz val="11"/><name val="Calibri"/></font></fonts>)"
    R"(<fills count="2"><fill><patternFill patternType="none"/></fill>)"
    R"(<fill><patternFill patternType="gray125"/></fill></fills>)"
    R"(<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>)"
    R"(<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>)"
    R"(<cellXfs count="4"><xf numFmtId="0" fontId="0" xfId="0"/>)"
    R"(<xf numFmtId="0" fontId="1" xfId="0" applyFont="1"/>)"
    R"(<xf numFmtId="49" fontId="0" xfId="0" applyNumberFormat="1"/>)"
    R"(<xf numFmtId="164" fontId="0" xfId="0" applyNumberFormat="1"/></cellXfs>)"
    R"(<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>)";

/// A workbook reads `_x0041_` as `A`. Escaping the first underscore keeps such text literal.
std::string without_escapes(std::string_view text) {
    std::string safe;
    for (; !text.empty(); text.remove_prefix(1)) {
        const bool is_escape = text.starts_with("_x") && text.size() > 6 && text[6] == '_';
        safe += is_escape ? "_x005F_" : text.substr(0, 1);
    }
    return safe;
}

/// A to Z, then AA, AB and so on.
std::string column_letters(std::size_t column) {
    const std::string last(1, static_cast<char>('A' + column % 26));
    return column < 26 ? last : column_letters(column / 26 - 1) + last;
}

class Sheet {
  public:
    explicit Sheet(const std::vector<SheetRow>& rows) {
        for (std::size_t row = 0; row < rows.size(); ++row) {
            widths_.resize(std::max(widths_.size(), rows[row].size()));
            cells_ += fmt::format(R"(<row r="{}">)", row + 1);
            for (std::size_t column = 0; column < rows[row].size(); ++column)
                add(rows[row][column], row, column);
            cells_ += "</row>";
        }
    }

    [[nodiscard]] std::string worksheet() const {
        std::string columns;
        for (std::size_t column = 0; column < widths_.size(); ++column) {
            columns += fmt::format(R"(<col min="{0}" max="{0}" width="{1}" customWidth="1"/>)",
                                   column + 1, std::clamp<std::size_t>(widths_[column], 6, 80) + 2);
        }
        return fmt::format(
            R"(<worksheet xmlns="{}"><sheetViews><sheetView workbookViewId="0">)"
            R"(<pane xSplit="1" ySplit="1" topLeftCell="B2" activePane="bottomRight" state="frozen"/>)"
            R"(</sheetView></sheetViews><cols>{}</cols><sheetData>{}</sheetData></worksheet>)",
            sheet_namespace, columns, cells_);
    }

    [[nodiscard]] std::string shared_strings() const {
        return fmt::format(R"(<sst xmlns="{}">{}</sst>)", sheet_namespace, strings_);
    }

  private:
    void add(const SheetCell& cell, std::size_t row, std::size_t column) {
        const auto put = [&](CellStyle style, std::string_view type, const std::string& value) {
            cells_ += fmt::format(R"(<c r="{}{}" s="{}"{}><v>{}</v></c>)", column_letters(column),
                                  row + 1, static_cast<int>(style), type, value);
        };
        match(
            cell, [](std::monostate) {},
            [&](std::size_t count) { put(CellStyle::General, "", std::to_string(count)); },
            [&](Tenths tenths) {
                std::string rounded = fmt::format("{:.1f}", tenths.number);
                if (rounded.ends_with(".0")) rounded.resize(rounded.size() - 2);
                put(CellStyle::OneDecimal, "", rounded);
            },
            [&](const std::string& text) {
                const std::string shown = abbreviate(text, 1000);
                widths_[column] = std::max(widths_[column], character_count(shown));
                strings_ += fmt::format("<si><t{}>{}</t></si>",
                                        trim(shown) == shown ? "" : R"( xml:space="preserve")",
                                        html_escaped(without_escapes(shown)));
                put(row == 0 ? CellStyle::Heading : CellStyle::Text, R"( t="s")",
                    std::to_string(string_count_++));
            });
    }

    std::string cells_;
    std::string strings_;
    std::size_t string_count_ = 0;
    /// The characters in the longest text of each column.
    std::vector<std::size_t> widths_;
};

struct WorkbookPart {
    const char* path;
    std::string xml;
};

std::string zipped(const std::vector<WorkbookPart>& parts) {
    std::string bytes;
    const std::unique_ptr<archive, int (*)(archive*)> zip(archive_write_new(), archive_write_free);
    const auto require = [&](bool worked) {
        if (worked) return;
        const char* const cause = archive_error_string(zip.get());
        throw UserError(fmt::format("cannot write the spreadsheet: {}",
                                    cause != nullptr ? cause : "out of memory"));
    };
    const auto append = [](archive*, void* target, const void* data, std::size_t size) {
        static_cast<std::string*>(target)->append(static_cast<const char*>(data), size);
        return static_cast<la_ssize_t>(size);
    };
    require(archive_write_set_format_zip(zip.get()) == ARCHIVE_OK &&
            archive_write_set_bytes_per_block(zip.get(), 0) == ARCHIVE_OK &&
            archive_write_open(zip.get(), &bytes, nullptr, append, nullptr) == ARCHIVE_OK);
    for (const WorkbookPart& part : parts) {
        const std::string text =
            "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n" + part.xml;
        const std::unique_ptr<archive_entry, void (*)(archive_entry*)> entry(archive_entry_new(),
                                                                             archive_entry_free);
        archive_entry_set_pathname(entry.get(), part.path);
        archive_entry_set_mode(entry.get(), AE_IFREG | 0644);
        // With a known size, libarchive leaves out Zip64, which some spreadsheets do not read.
        archive_entry_set_size(entry.get(), std::ssize(text));
        require(archive_write_header(zip.get(), entry.get()) == ARCHIVE_OK &&
                archive_write_data(zip.get(), text.data(), text.size()) == std::ssize(text));
    }
    require(archive_write_close(zip.get()) == ARCHIVE_OK);
    return bytes;
}

/// Lists parts by the kind of relation and their path. The first gets the id `rId1`.
std::string relationships(std::initializer_list<std::pair<const char*, const char*>> targets) {
    std::string list;
    int number = 0;
    for (const auto& [kind, path] : targets) {
        list += fmt::format(R"(<Relationship Id="rId{}" Type="{}/{}" Target="{}"/>)", ++number,
                            relation_namespace, kind, path);
    }
    return R"(<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">)" +
           list + "</Relationships>";
}

std::string content_types() {
    std::string types =
        R"(<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">)"
        R"(<Default Extension="rels" )"
        R"(ContentType="application/vnd.openxmlformats-package.relationships+xml"/>)"
        R"(<Default Extension="xml" ContentType="application/xml"/>)";
    for (const auto& [path, type] : {std::pair("workbook", "sheet.main"),
                                     {"worksheets/sheet1", "worksheet"},
                                     {"styles", "styles"},
                                     {"sharedStrings", "sharedStrings"}}) {
        types += fmt::format(
            R"(<Override PartName="/xl/{}.xml" )"
            R"(ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.{}+xml"/>)",
            path, type);
    }
    return types + "</Types>";
}

}  // namespace

std::string workbook_bytes(std::string_view sheet_name, const std::vector<SheetRow>& rows) {
    const Sheet sheet(rows);
    return zipped(
        {{"[Content_Types].xml", content_types()},
         {"_rels/.rels", relationships({{"officeDocument", "xl/workbook.xml"}})},
         {"xl/_rels/workbook.xml.rels", relationships({{"worksheet", "worksheets/sheet1.xml"},
                                                       {"styles", "styles.xml"},
                                                       {"sharedStrings", "sharedStrings.xml"}})},
         {"xl/workbook.xml",
          fmt::format(R"(<workbook xmlns="{}" xmlns:r="{}"><bookViews><workbookView/></bookViews>)"
                      R"(<sheets><sheet name="{}" sheetId="1" r:id="rId1"/></sheets></workbook>)",
                      sheet_namespace, relation_namespace, html_escaped(sheet_name))},
         {"xl/styles.xml",
          fmt::format(R"(<styleSheet xmlns="{}">{}</styleSheet>)", sheet_namespace, cell_styles)},
         {"xl/sharedStrings.xml", sheet.shared_strings()},
         {"xl/worksheets/sheet1.xml", sheet.worksheet()}});
}

}  // namespace pmc::reports
