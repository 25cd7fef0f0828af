// A stored case: a plain program under a header of `// key: value` comments. docs/corpus.md
// describes the format.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "core/language.hpp"
#include "core/mismatch.hpp"
#include "support/files/files.hpp"

namespace pmc::corpus {

/// The latest version of the format.
inline constexpr int format_version = 2;

/// What the header of a case says if `is_cut_short` is set.
inline constexpr std::string_view cut_short_note =
    "shrinking was cut short, and the next `pmc fuzz` on this corpus finishes it";

struct Case {
    /// A comment that the course's conventions require on the first line.
    std::string heading;
    /// Such as "exit 0", "uncaught E 4" or "undefined". Absent if the file has no header.
    std::optional<std::string> expect;
    std::string output;
    /// With threads: the output of every behaviour, followed by its ending where that is not
    /// `expect`. Empty if there is only one.
    std::vector<std::string> behaviours;
    Invocation invocation;
    std::optional<std::string> dialect;

    // The fields from here to `backend` are set only in a case that records a finding.
    std::optional<MismatchKind> kind;
    std::string observed;
    /// What all the failing variants of the program have in common, on one line. Empty if none was
    /// found.
    std::string pattern;
    /// Whether time ran out before the program was fully shrunk and generalised.
    bool is_cut_short = false;
    /// The line of the compiler's assembly that the assembler refused, if that is why the build
    /// failed.
    std::string refused_line;
    /// The rules that the bug is about. With `lookalike`, this is the header's `why:` line.
    std::string why;
    /// The behaviour of an injected fault that acts like the compiler.
    std::optional<std::string> lookalike;
    std::string command;
    std::string backend;
    std::optional<std::uint64_t> seed;
    std::optional<std::uint64_t> number;

    /// The program's text, without the header.
    std::string program;

    /// `why` and `lookalike` as one line.
    [[nodiscard]] std::string explanation() const;
};

/// The value of the `expect:` line for this evaluation.
std::string expectation_of(const Evaluation& evaluation);

/// A case that holds the program and its expected result.
Case case_of(const Language& language, const Trial& trial);

/// Whether the evaluation is what the case expects, if it expects anything.
bool is_met(const Case& stored, const Evaluation& evaluation);

std::string format_case(const Case& stored);

/// Parses any text as a case, whose header may be empty. Throws UserError, naming `file`, if the
/// header is damaged or has a newer format.
Case parse_case(std::string_view text, const std::string& file);

}  // namespace pmc::corpus
