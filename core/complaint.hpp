#pragma once

#include "core/evaluation.hpp"

namespace pmc {

/// Whether a run looks like an interpreter's refusal to read the program: no output, a message and
/// a failing status, where the program itself writes no message.
inline bool is_a_complaint(const Observation& observed, const Evaluation& expected) {
    const auto* const finished = std::get_if<Finished>(&observed.ending);
    return finished != nullptr && finished->status != 0 && observed.output.empty() &&
           !observed.errors.empty() && expected.outcome == Outcome::Exit &&
           expected.observation().errors.empty();
}

}  // namespace pmc
