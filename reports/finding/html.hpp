// The parts of a finding's card that a campaign's page and a student's page share.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "corpus/twin.hpp"

namespace pmc::reports {

/// The CSS for the parts below.
extern const std::string_view finding_sheet;

/// The pattern, for a heading.
std::string pattern_html(const corpus::Case& stored);

/// One side of `twins_html`.
struct ProgramWithResult {
    std::string_view program;
    /// The HTML that stands below the program.
    std::string result;
};

/// The two programs side by side, with the tokens that differ marked.
std::string twins_html(const ProgramWithResult& failing, const ProgramWithResult& twin);

/// The refused line, or else the assembly excerpt. Empty if there is neither.
std::string assembly_html(const corpus::Case& stored, const std::optional<corpus::Twin>& twin);

}  // namespace pmc::reports
