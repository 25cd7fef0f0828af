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

inline constexpr int format_version = 1;

struct Case {
    /// A comment that a course wants on the first line.
    std::string heading;
    /// Such as "exit 0", "uncaught E 4" or "undefined". Absent in a file that is no case.
    std::optional<std::string> expect;
    std::string output;
    /// With threads: the output of every behaviour, followed by its ending where that is not
    /// `expect`. Empty if there is only one.
    std::vector<std::string> behaviours;
    Invocation invocation;
    std::optional<std::string> dialect;

    // Only in a case that records a finding.
    std::optional<MismatchKind> kind;
    std::string observed;
    /// The rules that the bug is about. With `lookalike`, this is the header's `why:` line.
    std::string why;
    /// The behaviour of an injected fault that acts like the compiler.
    std::optional<std::string> lookalike;
    std::string command;
    std::string backend;
    std::optional<std::uint64_t> seed;
    std::optional<std::uint64_t> number;

    /// Without the header.
    std::string program;

    /// `why` and `lookalike` as one line.
    [[nodiscard]] std::string explanation() const;
};

/// What stands after `expect:` for this evaluation.
std::string expectation_of(const Evaluation& evaluation);

/// A case that holds the program and its right result.
Case case_of(const Language& language, const Trial& trial);

/// Whether the evaluation is what the case expects, if it expects anything.
bool is_met(const Case& stored, const Evaluation& evaluation);

std::string format_case(const Case& stored);

/// Any text is a case, perhaps with an empty header. Throws UserError, naming `file`, on a damaged
/// header or a later format.
Case parse_case(std::string_view text, const std::string& file);

}  // namespace pmc::corpus
