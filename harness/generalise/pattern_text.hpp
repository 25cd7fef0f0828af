// Writes a pattern for a person to read.
#pragma once

#include <string>
#include <vector>

#include "harness/generalise/relevance.hpp"

namespace pmc::harness {

struct PatternText {
    /// One line, such as `(<variable> = <expression>) used as a value`. Empty if there are no
    /// parts.
    std::string text;
    /// The outermost parts of the text.
    std::vector<const JudgedPart*> pieces;
    /// The parts that the text shows with their own construct.
    std::vector<const Part*> constructs;
};

PatternText write_pattern(const Source& source, const std::vector<JudgedPart>& parts);

}  // namespace pmc::harness
