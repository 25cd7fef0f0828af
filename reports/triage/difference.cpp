// Describes a mismatch to the user. `difference_of`, at the end, picks a description by the kind of
// mismatch. The evaluation's provenance supplies the statement that produced the expected value.

#include "reports/triage/difference.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "reports/triage/behaviours.hpp"
#include "support/match.hpp"
#include "support/text/text.hpp"

namespace pmc::reports {
namespace {

constexpr std::size_t bytes_around = 32;

std::size_t line_start(std::string_view output, std::size_t at) {
    return at == 0 ? 0 : output.rfind('\n', at - 1) + 1;
}

/// A quoted excerpt of the line around `at`, and the column of `at` in that excerpt.
std::pair<std::string, std::size_t> window(std::string_view output, std::size_t at) {
    const std::size_t line = line_start(output, at);
    const std::size_t first = at - std::min(at - line, bytes_around);
    const std::size_t line_end = std::min(output.find('\n', at), output.size() - 1) + 1;
    const std::size_t end = std::min(line_end, at + bytes_around);
    const std::string lead = first > line ? "..." : "";
    const char* const tail = at == output.size() ? " and no more" : end < line_end ? "..." : "";
    return {lead + quote(output.substr(first, end - first)) + tail,
            lead.size() + quote(output.substr(first, at - first)).size() - 1};
}

Span printing_statement(const Evaluation& expected, std::size_t offset) {
    Span statement;
    if (!expected.provenance) return statement;
    for (const Provenance::Printed& printed : expected.provenance->output) {
        if (printed.offset <= offset) statement = printed.statement;
    }
    return statement;
}

Difference output_difference(const Evaluation& expected, const Observation& observed,
                             const Mismatch& mismatch) {
    const std::string_view output = expected.observation().output;
    const std::string_view before = output.substr(0, mismatch.expected_at);
    const auto [seen, indent] = window(observed.output, mismatch.observed_at);
    return {fmt::format("the output differs at line {}, column {}\n  expected {}\n  observed {}\n  "
                        "         {}^\n",
                        std::count(before.begin(), before.end(), '\n') + 1,
                        character_count(before.substr(line_start(output, before.size()))) + 1,
                        window(output, before.size()).first, seen, std::string(indent, ' ')),
            before.size() < output.size() ? "printed at" : "the right output ends at",
            printing_statement(expected, before.size())};
}

std::string ending_text(const Ending& ending) {
    return match(
        ending,
        [](const Finished& finished) {
            if (finished.via == Finished::Via::Returned)
                return fmt::format("main returns, with status {}", finished.status);
            if (finished.via == Finished::Via::CalledExit)
                return fmt::format("a call of exit, with status {}", finished.status);
            return fmt::format("the process ends with status {}", finished.status);
        },
        [](const Thrown& thrown) {
            return fmt::format("exception {}{} leaves main", printable(thrown.name),
                               thrown.value ? fmt::format("({})", *thrown.value) : "");
        },
        [&](const auto&) { return summary_of(ending); });
}

std::string word_text(const MemoryWord& word) {
    if (!word.target) return std::to_string(word.value);
    if (word.target->kind == Region::Kind::Function)
        return word.value == 0 ? "a function's address" : "something else";
    return fmt::format("an address, {} bytes from the start of its block", word.value);
}

Difference memory_difference(const Evaluation& expected, const Observation& observed,
                             const Mismatch& mismatch) {
    Provenance::Written written{"a word"};
    if (expected.provenance && mismatch.expected_at < expected.provenance->memory.size()) {
        written = expected.provenance->memory[mismatch.expected_at];
    }
    return {fmt::format("the final memory differs in {}\n  expected {}\n  observed {}\n",
                        printable(written.name),
                        word_text(expected.observation().memory->at(mismatch.expected_at)),
                        word_text(observed.memory->at(mismatch.observed_at))),
            "last written at", written.statement};
}

std::string log_excerpt(std::string_view log) {
    constexpr std::size_t most_lines = 6;
    std::string text;
    const auto lines = lines_of(log);
    for (std::size_t index = 0; index < std::min(lines.size(), most_lines); ++index) {
        text += "  " + printable(abbreviate(lines[index], 160)) + "\n";
    }
    return lines.size() > most_lines ? text + "  ...\n" : text;
}

}  // namespace

Difference difference_of(const Evaluation& expected, const Observation& observed,
                         const Mismatch& mismatch) {
    if (const auto* failed = std::get_if<BuildFailed>(&observed.ending)) {
        return {"the program is well-formed, but the build fails:\n" + log_excerpt(failed->log)};
    }
    if (expected.outcome == Outcome::Rejected) {
        return {fmt::format("the compiler ends with status 0, but must refuse the program: {}\n",
                            printable(expected.obstacle->reason)),
                "the error is at", expected.obstacle->span};
    }
    if (expected.behaviours.size() > 1) {
        return {fmt::format("no schedule allows this behaviour: {}\n",
                            behaviour_text(observed.output, observed.ending))};
    }
    if (mismatch.kind == MismatchKind::Stdout)
        return output_difference(expected, observed, mismatch);
    if (mismatch.kind == MismatchKind::Memory)
        return memory_difference(expected, observed, mismatch);
    const char* const what = mismatch.kind == MismatchKind::Status ? "exit status"
                             : mismatch.kind == MismatchKind::Flag ? "exit flag"
                                                                   : "ending";
    // Standard error is never compared, but it may say why the process ended.
    const bool has_unexpected_errors =
        !observed.errors.empty() && observed.errors != expected.observation().errors;
    return {
        fmt::format(
            "the {} differs\n  expected {}\n  observed {}\n{}", what,
            ending_text(expected.observation().ending), ending_text(observed.ending),
            has_unexpected_errors ? "its standard error:\n" + log_excerpt(observed.errors) : ""),
        "the right run ends at", expected.provenance ? expected.provenance->ending : Span()};
}

}  // namespace pmc::reports
