#pragma once

#include "core/evaluation.hpp"

namespace pmc {

/// Whether a run looks like an interpreter's refusal to read the program: no output, a message
/// where the program writes none, and a failing status that is not the program's.
inline bool is_a_complaint(const Observation& observed, const Evaluation& expected) {
    const auto* const seen = std::get_if<Finished>(&observed.ending);
    const auto* const right = std::get_if<Finished>(&expected.observation().ending);
    return seen != nullptr && right != nullptr && seen->status != 0 &&
           seen->status != right->status && observed.output.empty() && !observed.errors.empty() &&
           expected.observation().errors.empty();
}

}  // namespace pmc
