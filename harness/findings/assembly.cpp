// `assembly_difference` works in four steps. `statements_in` drops what the processor never sees,
// and masks the digits of labels. `aligned` pairs the statements by their longest common
// subsequence. That also pairs the labels, so `with_jumps_told_apart` can find a jump whose target
// has changed. `excerpt_of` keeps the differences, with as much context as fits.

#include "harness/findings/assembly.hpp"

#include <algorithm>
#include <cctype>
#include <map>
#include <set>

#include "support/text/message_place.hpp"
#include "support/text/text.hpp"

namespace pmc::harness {
namespace {

using corpus::AssemblyLine;

constexpr std::size_t most_assembly_lines = 12;
constexpr std::size_t widest_assembly_line = 100;

struct AssemblyStatement {
    std::string text;
    /// The text without the digits of its labels.
    std::string masked;
    /// The numbered labels in the text, in order.
    std::vector<std::string> labels;
    bool defines_first_label = false;
};

/// One row of an alignment. A side that has no statement in the row is null.
struct AlignedStatements {
    const AssemblyStatement* failing = nullptr;
    const AssemblyStatement* twin = nullptr;

    [[nodiscard]] bool is_shared() const { return failing != nullptr && twin != nullptr; }
};

bool is_in_symbol(char byte) {
    return std::isalnum(static_cast<unsigned char>(byte)) != 0 || byte == '_' || byte == '.';
}

std::string_view leading_symbol(std::string_view text) {
    return {text.begin(), std::ranges::find_if_not(text, is_in_symbol)};
}

/// Removes the comment, and turns each run of blanks outside a string into one space.
std::string bare_statement(std::string_view line, char comment_mark) {
    std::string bare;
    char open_quote = 0;
    for (std::size_t at = 0; at < line.size(); ++at) {
        const char byte = line[at];
        if (open_quote != 0) {
            bare += byte;
            if (byte == '\\' && at + 1 < line.size()) bare += line[++at];
            if (byte == open_quote) open_quote = 0;
        } else if (byte == comment_mark || line.substr(at).starts_with("//")) {
            break;
        } else if (line.substr(at).starts_with("/*")) {
            at = std::min(line.find("*/", at + 2), line.size()) + 1;
        } else if (std::isspace(static_cast<unsigned char>(byte)) == 0) {
            bare += byte;
            if (byte == '"' || byte == '`') open_quote = byte;
        } else if (!bare.ends_with(' ')) {
            bare += ' ';
        }
    }
    return std::string(trim(bare));
}

bool is_for_debuggers(std::string_view statement) {
    const std::string_view directive = statement.substr(0, statement.find(' '));
    return directive.starts_with(".cfi_") || directive == ".loc" || directive == ".file" ||
           directive == ".ident" || directive == ".size" || directive == ".stabs" ||
           directive == ".stabn" || directive == "%line";
}

std::vector<std::string> bare_statements(std::string_view assembly) {
    // nasm's comments begin with `;`, which for GNU as separates two statements.
    const char comment_mark = assembly.find(".glob") == std::string_view::npos &&
                                      assembly.find("global") != std::string_view::npos
                                  ? ';'
                                  : '#';
    std::vector<std::string> statements;
    bool is_in_debug_section = false;
    for (const std::string_view line : lines_of(assembly)) {
        std::string bare = bare_statement(line, comment_mark);
        const std::string_view directive = leading_symbol(bare);
        if (directive == ".section" || directive == ".text" || directive == ".data")
            is_in_debug_section = bare.find(".debug") != std::string::npos;
        if (!bare.empty() && !is_in_debug_section && !is_for_debuggers(bare))
            statements.push_back(std::move(bare));
    }
    return statements;
}

std::string_view label_defined_by(std::string_view statement) {
    const std::string_view symbol = leading_symbol(statement);
    return trim(statement.substr(symbol.size())).starts_with(':') ? symbol : std::string_view();
}

std::vector<AssemblyStatement> statements_in(std::string_view assembly) {
    const auto is_digit = [](char byte) { return byte >= '0' && byte <= '9'; };
    const std::vector<std::string> texts = bare_statements(assembly);
    std::set<std::string_view> numbered;
    for (const std::string& text : texts) {
        const std::string_view label = label_defined_by(text);
        if (std::ranges::any_of(label, is_digit) && !is_digit(label.front()))
            numbered.insert(label);
    }
    std::vector<AssemblyStatement> statements;
    for (const std::string& text : texts) {
        AssemblyStatement statement{
            .text = text, .defines_first_label = numbered.contains(label_defined_by(text))};
        for (std::string_view rest = text; !rest.empty();) {
            std::string piece(
                rest.substr(0, std::max<std::size_t>(leading_symbol(rest).size(), 1)));
            rest.remove_prefix(piece.size());
            if (numbered.contains(piece)) {
                statement.labels.push_back(piece);
                std::erase_if(piece, is_digit);
                piece += '#';
            }
            statement.masked += piece;
        }
        statements.push_back(std::move(statement));
    }
    return statements;
}

/// Empty if the two differ over too long a stretch.
std::vector<AlignedStatements> aligned(const std::vector<AssemblyStatement>& failing,
                                       const std::vector<AssemblyStatement>& twin) {
    constexpr std::size_t most_cells = 4'000'000;
    const auto same = [&](std::size_t left, std::size_t right) {
        return failing[left].masked == twin[right].masked;
    };
    std::size_t start = 0;
    while (start < std::min(failing.size(), twin.size()) && same(start, start)) ++start;
    std::size_t height = failing.size() - start;
    std::size_t width = twin.size() - start;
    while (height > 0 && width > 0 && same(start + height - 1, start + width - 1)) {
        --height;
        --width;
    }
    if (height * width > most_cells) return {};

    // The length of the longest common subsequence from each pair of places onwards.
    std::vector<std::vector<std::uint16_t>> common(height + 1,
                                                   std::vector<std::uint16_t>(width + 1));
    for (std::size_t row = height; row-- > 0;) {
        for (std::size_t column = width; column-- > 0;) {
            common[row][column] = same(start + row, start + column)
                                      ? static_cast<std::uint16_t>(common[row + 1][column + 1] + 1)
                                      : std::max(common[row + 1][column], common[row][column + 1]);
        }
    }
    std::vector<AlignedStatements> rows;
    std::size_t left = 0;
    std::size_t right = 0;
    while (left < failing.size() || right < twin.size()) {
        const bool left_is_open = left >= start && left < start + height;
        const bool right_is_open = right >= start && right < start + width;
        if (left_is_open == right_is_open && same(left, right)) {
            rows.push_back({&failing[left++], &twin[right++]});
        } else if (left_is_open &&
                   (!right_is_open || common[left - start + 1][right - start] >=
                                          common[left - start][right - start + 1])) {
            rows.push_back({.failing = &failing[left++]});
        } else {
            rows.push_back({.twin = &twin[right++]});
        }
    }
    return rows;
}

/// Splits each shared row whose two sides name labels that stand in different places.
std::vector<AlignedStatements> with_jumps_told_apart(const std::vector<AlignedStatements>& rows) {
    std::map<std::string_view, std::string_view> partners;
    for (const AlignedStatements& row : rows) {
        if (row.is_shared() && row.failing->defines_first_label && row.twin->defines_first_label)
            partners[row.failing->labels.front()] = row.twin->labels.front();
    }
    const auto are_partners = [&](const std::string& own, const std::string& other) {
        const auto found = partners.find(own);
        return found == partners.end() || found->second == other;
    };
    std::vector<AlignedStatements> told_apart;
    for (const AlignedStatements& row : rows) {
        if (!row.is_shared() ||
            std::ranges::equal(row.failing->labels, row.twin->labels, are_partners)) {
            told_apart.push_back(row);
        } else {
            told_apart.push_back({.failing = row.failing});
            told_apart.push_back({.twin = row.twin});
        }
    }
    return told_apart;
}

std::string fit_to_show(std::string_view text) {
    return printable(abbreviate(text, widest_assembly_line));
}

std::vector<AssemblyLine> excerpt_of(const std::vector<AlignedStatements>& rows,
                                     std::size_t context) {
    using enum AssemblyLine::Side;
    std::vector<AssemblyLine> excerpt;
    bool has_skipped = false;
    for (std::size_t index = 0; index < rows.size(); ++index) {
        const std::size_t end = std::min(index + context + 1, rows.size());
        bool is_near_a_difference = false;
        for (std::size_t other = index - std::min(index, context); other < end; ++other)
            is_near_a_difference = is_near_a_difference || !rows[other].is_shared();
        if (!is_near_a_difference) {
            has_skipped = true;
            continue;
        }
        if (has_skipped && !excerpt.empty()) excerpt.push_back({Gap});
        has_skipped = false;
        const AlignedStatements& row = rows[index];
        if (row.failing == nullptr) {
            excerpt.push_back({Twin, fit_to_show(row.twin->text)});
        } else {
            excerpt.push_back({row.is_shared() ? Both : Case, fit_to_show(row.failing->text)});
        }
    }
    return excerpt;
}

}  // namespace

std::vector<AssemblyLine> assembly_difference(std::string_view failing, std::string_view twin) {
    const std::vector<AssemblyStatement> own = statements_in(failing);
    const std::vector<AssemblyStatement> other = statements_in(twin);
    if (own.empty() || other.empty()) return {};
    const std::vector<AlignedStatements> rows = with_jumps_told_apart(aligned(own, other));
    for (const std::size_t context : {2U, 1U, 0U}) {
        std::vector<AssemblyLine> excerpt = excerpt_of(rows, context);
        const auto gaps = std::ranges::count(excerpt, AssemblyLine::Side::Gap, &AssemblyLine::side);
        if (excerpt.size() - static_cast<std::size_t>(gaps) <= most_assembly_lines) return excerpt;
    }
    return {};
}

std::string refused_line(const Observation& observed) {
    const auto* const failed = std::get_if<BuildFailed>(&observed.ending);
    if (failed == nullptr) return "";
    const std::vector<std::string_view> lines = split(observed.assembly, '\n');
    for (const std::string_view message : lines_of(failed->log)) {
        const auto place = is_remark(message) ? std::nullopt : place_in(message);
        if (place && place->file == MessagePlace::File::Assembly && place->line <= lines.size())
            return fit_to_show(replace_all(trim(lines[place->line - 1]), "\t", " "));
    }
    return "";
}

}  // namespace pmc::harness
