// The text that shows a finding in the reports of `fuzz`, `diff`, `shrink` and `grade`.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "corpus/twin.hpp"
#include "reports/common/style.hpp"

namespace pmc::reports {

/// How much of a finding is shown.
enum class Extent : std::uint8_t {
    /// All of it, for a reader who may have no file with the case.
    Whole,
    /// Of a long program, only the start, or the lines around its difference from the twin.
    Glance,
    /// Only the lines that differ from the twin, since the case is printed too.
    ChangedLines
};

/// A case's expected result on one line, in the same format as its `observed` field.
std::string expected_text(const corpus::Case& stored);

/// The pattern as one printable line. Empty if the case has none.
std::string pattern_text(const corpus::Case& stored);

/// A line such as "  observed  exit 3". Empty if the value is.
std::string labelled_line(std::string_view label, std::string_view value);

/// The program beside its twin, their results, and then the refused line or the assembly excerpt.
std::string evidence_text(const corpus::Case& stored, const std::optional<corpus::Twin>& twin,
                          Extent extent, const Style& style);

}  // namespace pmc::reports
