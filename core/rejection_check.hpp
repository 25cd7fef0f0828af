// Recognises an interpreter's rejection of a program, which has no build step to fail in.
#pragma once

#include "core/evaluation.hpp"

namespace pmc {

/// Whether a run looks like a rejection: no output, an error message where the program writes none,
/// and a non-zero status that differs from the expected one.
inline bool looks_like_rejection(const Observation& observed, const Evaluation& expected) {
    const auto* const seen = std::get_if<Finished>(&observed.ending);
    const auto* const right = std::get_if<Finished>(&expected.observation().ending);
    return seen != nullptr && right != nullptr && seen->status != 0 &&
           seen->status != right->status && observed.output.empty() && !observed.errors.empty() &&
           expected.observation().errors.empty();
}

}  // namespace pmc
