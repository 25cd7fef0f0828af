// The behaviours of a program with threads, and how often a backend showed each.
#pragma once

#include <string>
#include <vector>

#include "core/evaluation.hpp"

namespace pmc::reports {

/// Counts how often each behaviour was seen. All the allowed behaviours come first, in order,
/// followed by any other outcomes that were seen.
std::vector<ObservedOutcome> outcome_counts(const Evaluation& expected,
                                            const Observation& observed);

/// Whether a run timed out on a schedule that the semantics allows to run for ever.
bool is_allowed_hang(const Evaluation& expected, const ObservedOutcome& seen);

/// A numbered line for each allowed behaviour. Empty if there is only one and the program cannot
/// hang.
std::string behaviours_text(const Evaluation& evaluation);

/// A line for each row of `outcome_counts`. Empty unless the program was run many times.
std::string observed_outcomes_text(const Evaluation& expected, const Observation& observed);

/// Such as `0 1` or `0 1, exit 3`.
std::string behaviour_text(const std::string& output, const Ending& ending);

}  // namespace pmc::reports
