// Describes where a backend's run first differs from the oracle's.
#pragma once

#include <string>

#include "core/evaluation.hpp"
#include "core/mismatch.hpp"

namespace pmc::reports {

/// The first point of difference, in words.
struct Difference {
    /// One or more lines, each with its newline.
    std::string text;
    /// A phrase such as "printed at", which introduces `span`: the statement responsible, if the
    /// oracle recorded one.
    std::string cause;
    Span span;
};

Difference difference_of(const Evaluation& expected, const Observation& observed,
                         const Mismatch& mismatch);

}  // namespace pmc::reports
