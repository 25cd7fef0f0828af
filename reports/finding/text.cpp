// Lays out a program and its twin for a terminal. `twins_text` takes the first of three layouts
// that fits the width: two columns that end with the results, two columns with the results below
// them, or one column in which the lines that differ follow each other, as in a unified diff.
// Carets under the tokens that differ make the mark visible without colour.

#include "reports/finding/text.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "reports/finding/program_diff.hpp"
#include "support/text/text.hpp"

namespace pmc::reports {
namespace {

constexpr std::size_t terminal_columns = 100;
constexpr std::string_view program_margin = "    ";
constexpr std::string_view column_divider = " | ";

/// Text that may have colour codes, and its width without them.
struct TerminalCell {
    std::string text;
    std::size_t width = 0;
};

struct TerminalRow {
    TerminalCell left;
    TerminalCell right;
};

TerminalCell plain_cell(std::string_view text) { return {printable(text), character_count(text)}; }

TerminalCell toned_cell(std::string_view text, Style::Tone tone, const Style& style) {
    return {style(tone, text), character_count(text)};
}

TerminalCell code_cell(const std::optional<MarkedLine>& line, Style::Tone tone,
                       const Style& style) {
    TerminalCell cell;
    for (const LinePiece& piece : line.value_or(MarkedLine())) {
        cell.text += piece.is_marked ? style(tone, piece.text) : piece.text;
        cell.width += character_count(piece.text);
    }
    return cell;
}

/// Empty if the line has no mark.
TerminalCell caret_cell(const std::optional<MarkedLine>& line, Style::Tone tone,
                        const Style& style) {
    std::string carets;
    for (const LinePiece& piece : line.value_or(MarkedLine()))
        carets.append(character_count(piece.text), piece.is_marked ? '^' : ' ');
    carets.erase(carets.find_last_not_of(' ') + 1);
    return carets.empty() ? TerminalCell() : toned_cell(carets, tone, style);
}

/// Replaces each run of rows that the extent leaves out with one row of dots.
std::vector<DiffRow> rows_within(Extent extent, std::vector<DiffRow> rows) {
    constexpr std::size_t most_rows = 30;
    if (extent == Extent::Whole || (extent == Extent::Glance && rows.size() <= most_rows))
        return rows;
    const std::size_t context = extent == Extent::Glance ? 3 : 0;
    const auto is_near_a_difference = [&](std::size_t index) {
        const std::size_t end = std::min(index + context + 1, rows.size());
        for (std::size_t other = index - std::min(index, context); other < end; ++other) {
            if (rows[other].differs) return true;
        }
        return false;
    };
    const MarkedLine dots{{.text = "..."}};
    std::vector<DiffRow> shown;
    bool follows_dots = false;
    for (std::size_t index = 0; index < rows.size(); ++index) {
        const bool is_shown = shown.size() < most_rows && is_near_a_difference(index);
        if (is_shown) {
            shown.push_back(rows[index]);
        } else if (!follows_dots) {
            shown.push_back({.program = dots, .twin = dots});
        }
        follows_dots = !is_shown;
    }
    return shown;
}

std::vector<TerminalRow> code_rows(const std::vector<DiffRow>& rows, const Style& style) {
    constexpr Style::Tone bad = Style::Tone::Bad;
    constexpr Style::Tone good = Style::Tone::Good;
    std::vector<TerminalRow> table{{toned_cell("program: goes wrong", Style::Tone::Strong, style),
                                    toned_cell("twin: works", Style::Tone::Strong, style)}};
    for (const DiffRow& row : rows) {
        table.push_back({code_cell(row.program, bad, style), code_cell(row.twin, good, style)});
        TerminalRow carets{caret_cell(row.program, bad, style), caret_cell(row.twin, good, style)};
        if (carets.left.width + carets.right.width > 0) table.push_back(std::move(carets));
    }
    return table;
}

/// Returns nothing if the table is too wide.
std::optional<std::string> two_columns(const std::vector<TerminalRow>& table) {
    std::size_t left_width = 0;
    std::size_t right_width = 0;
    for (const TerminalRow& row : table) {
        left_width = std::max(left_width, row.left.width);
        right_width = std::max(right_width, row.right.width);
    }
    if (program_margin.size() + left_width + column_divider.size() + right_width > terminal_columns)
        return std::nullopt;
    std::string text;
    for (const TerminalRow& row : table) {
        text.append(program_margin).append(row.left.text).append(left_width - row.left.width, ' ');
        text.append(column_divider).append(row.right.text);
        text.erase(text.find_last_not_of(' ') + 1) += '\n';
    }
    return text;
}

std::string one_column(const std::vector<DiffRow>& rows, const Style& style) {
    const auto signed_line = [&](std::string_view sign, const std::optional<MarkedLine>& line,
                                 Style::Tone tone) {
        if (!line) return std::string();
        return fmt::format("  {} {}\n{}", style(tone, sign), code_cell(line, tone, style).text,
                           indented(caret_cell(line, tone, style).text, program_margin));
    };
    std::string text = indented(style(Style::Tone::Strong, "- program: goes wrong, + twin: works"),
                                program_margin);
    // The twin's lines wait for the end of their hunk, so that each program's lines stay together.
    std::string waiting;
    for (const DiffRow& row : rows) {
        if (row.differs) {
            text += signed_line("-", row.program, Style::Tone::Bad);
            waiting += signed_line("+", row.twin, Style::Tone::Good);
        } else {
            text.append(waiting).append(program_margin);
            text.append(code_cell(row.program, Style::Tone::Bad, style).text) += '\n';
            waiting.clear();
        }
    }
    return text + waiting;
}

std::string result_lines(const corpus::Case& stored) {
    return labelled_line("expected", expected_text(stored)) +
           labelled_line("observed", stored.observed);
}

std::string twins_text(const corpus::Case& stored, const corpus::Case& twin, Extent extent,
                       const Style& style) {
    const std::vector<DiffRow> rows =
        rows_within(extent, diff_programs(stored.program, twin.program));
    const std::vector<TerminalRow> code = code_rows(rows, style);
    std::vector<TerminalRow> all = code;
    all.emplace_back();
    all.push_back({plain_cell("expected  " + expected_text(stored)),
                   plain_cell("expected  " + expected_text(twin))});
    all.push_back(
        {plain_cell("observed  " + stored.observed), plain_cell("observed  as expected")});
    // A long result would push the two programs apart.
    const bool are_close = std::ranges::all_of(
        all, [](const TerminalRow& row) { return row.left.width <= terminal_columns / 2; });
    if (const auto text = two_columns(all); text && are_close) return *text;
    return two_columns(code).value_or(one_column(rows, style)) + result_lines(stored) +
           labelled_line("twin", expected_text(twin) + ", as expected");
}

std::string input_lines(const Invocation& invocation, Extent extent) {
    const auto line = [&](std::string_view label, std::vector<std::string> items) {
        constexpr std::size_t most_shown = 170;
        for (std::string& item : items) item = quote(item);
        const std::string value = join(items, " ");
        return labelled_line(label,
                             extent == Extent::Whole ? value : abbreviate(value, most_shown));
    };
    std::string text = line("args", invocation.arguments) + line("env", invocation.environment);
    if (!invocation.input.empty()) text += line("stdin", {invocation.input});
    for (const Invocation::File& file : invocation.files)
        text += line("file", {file.path, file.contents});
    return text;
}

std::string assembly_text(const std::vector<corpus::AssemblyLine>& assembly, const Style& style) {
    using Side = corpus::AssemblyLine::Side;
    if (assembly.empty()) return {};
    std::string text = labelled_line("assembly", "- program, + twin");
    for (const corpus::AssemblyLine& line : assembly) {
        const std::string code = replace_all(printable(trim(line.text)), "\t", " ");
        text += program_margin;
        switch (line.side) {
        case Side::Both: text += "  " + code; break;
        case Side::Case: text += style(Style::Tone::Bad, "- " + code); break;
        case Side::Twin: text += style(Style::Tone::Good, "+ " + code); break;
        case Side::Gap: text += "  ..."; break;
        }
        text += '\n';
    }
    return text;
}

}  // namespace

std::string expected_text(const corpus::Case& stored) {
    if (!stored.behaviours.empty()) {
        std::vector<std::string> quoted;
        quoted.reserve(stored.behaviours.size());
        for (const std::string& each : stored.behaviours) quoted.push_back(quote(each));
        return fmt::format("{}, stdout one of {}", stored.expect.value_or(""),
                           abbreviate(join(quoted, " "), 170));
    }
    return stored.expect.value_or("") +
           (stored.output.empty() ? "" : ", stdout " + abbreviate(quote(stored.output), 170));
}

std::string pattern_text(const corpus::Case& stored) {
    return replace_all(printable(stored.pattern), "\n", " ");
}

std::string labelled_line(std::string_view label, std::string_view value) {
    return value.empty() ? "" : fmt::format("  {:<9} {}\n", label, printable(value));
}

std::string evidence_text(const corpus::Case& stored, const std::optional<corpus::Twin>& twin,
                          Extent extent, const Style& style) {
    constexpr std::size_t most_shown = 1500;
    std::string text;
    if (twin) {
        text = twins_text(stored, twin->stored, extent, style);
    } else {
        text =
            indented(printable(extent == Extent::Whole ? stored.program
                                                       : abbreviate(stored.program, most_shown))) +
            result_lines(stored);
    }
    text += input_lines(stored.invocation, extent);
    if (!stored.refused_line.empty()) {
        return text + labelled_line("assembly", fmt::format("the assembler refused: {}",
                                                            trim(stored.refused_line)));
    }
    return twin ? text + assembly_text(twin->assembly, style) : text;
}

}  // namespace pmc::reports
