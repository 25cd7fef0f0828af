#include "reports/finding/html.hpp"

#include <fmt/format.h>

#include "reports/common/html.hpp"
#include "reports/common/html_parts.hpp"
#include "reports/finding/program_diff.hpp"
#include "support/text/text.hpp"

namespace pmc::reports {
namespace {

/// An absent line is left blank, so that the two programs stay level.
std::string marked_line_html(const std::optional<MarkedLine>& line) {
    std::string html;
    for (const LinePiece& piece : line.value_or(MarkedLine())) {
        const std::string text = html_escaped(piece.text);
        html += piece.is_marked ? "<mark>" + text + "</mark>" : text;
    }
    return html + "\n";
}

}  // namespace

const std::string_view finding_sheet = R"(
mark { background: #e5484d44; color: inherit; border-radius: 2px; }
.works mark, mark.works { background: #2ea04344; }
.pattern { font-size: 1rem; font-weight: bold; }
.twins, .results { display: flex; flex-wrap: wrap; gap: 0 1rem; }
.twins > div { flex: 1 1 20rem; min-width: 0; }
.results > div { flex: 1 1 9rem; min-width: 0; }
.twins .code { margin-bottom: 0; }
.twins .code mark { font-weight: bold; }
)";

std::string pattern_html(const corpus::Case& stored) {
    return "<code class=\"pattern\">" + html_escaped(stored.pattern) + "</code>";
}

std::string twins_html(const ProgramWithResult& failing, const ProgramWithResult& twin) {
    std::string left;
    std::string right;
    for (const DiffRow& row : diff_programs(failing.program, twin.program)) {
        left += marked_line_html(row.program);
        right += marked_line_html(row.twin);
    }
    // A browser drops the first newline of a <pre>, which must not be that of a blank line.
    return fmt::format(
        "<div class=\"twins\"><div><h4>Program: <span class=\"bad\">goes wrong</span></h4>"
        "<pre class=\"code\">\n{}</pre>{}</div>\n"
        "<div class=\"works\"><h4>Twin: <span class=\"good\">works</span></h4>"
        "<pre class=\"code\">\n{}</pre>{}</div></div>\n",
        left, failing.result, right, twin.result);
}

std::string assembly_html(const corpus::Case& stored, const std::optional<corpus::Twin>& twin) {
    using Side = corpus::AssemblyLine::Side;
    if (!stored.refused_line.empty())
        return "<h4>The line that the assembler refused</h4>" +
               html_code(trim(stored.refused_line));
    if (!twin || twin->assembly.empty()) return {};
    std::string html = "<h4>Assembly: - program, + twin</h4><pre>";
    for (const corpus::AssemblyLine& line : twin->assembly) {
        const std::string code = html_escaped(replace_all(trim(line.text), "\t", " "));
        switch (line.side) {
        case Side::Both: html += "  " + code; break;
        case Side::Case: html += "<mark>- " + code + "</mark>"; break;
        case Side::Twin: html += "<mark class=\"works\">+ " + code + "</mark>"; break;
        case Side::Gap: html += "  ..."; break;
        }
        html += '\n';
    }
    return html + "</pre>\n";
}

}  // namespace pmc::reports
