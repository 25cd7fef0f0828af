#pragma once

#include <string>

#include "core/evaluation.hpp"
#include "core/mismatch.hpp"

namespace pmc::reports {

/// The first point of difference, in words.
struct Difference {
    /// Whole lines.
    std::string text;
    /// Such as "printed at", and the statement that it leads to, if the oracle noted one.
    std::string cause;
    Span span;
};

Difference difference_of(const Evaluation& expected, const Observation& observed,
                         const Mismatch& mismatch);

}  // namespace pmc::reports
