// Picks the lines of a compiler's assembly that show where it went wrong.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/observation.hpp"
#include "corpus/twin.hpp"

namespace pmc::harness {

/// The lines in which the assembly of two nearly equal programs differs, with a little context: at
/// most 12, and the gaps between them. Comments, debug directives and the numbers of labels do not
/// count. Empty if either text is, or if they differ in no line or in too many.
std::vector<corpus::AssemblyLine> assembly_difference(std::string_view failing,
                                                      std::string_view twin);

/// The line of assembly that the assembler's first error points at. Empty if there is none.
std::string refused_line(const Observation& observed);

}  // namespace pmc::harness
