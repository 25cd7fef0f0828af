// Chooses a failing program's twin: the nearest program that the compiler gets right.
#pragma once

#include <optional>
#include <vector>

#include "harness/generalise/relevance.hpp"

namespace pmc::harness {

struct PassingRun {
    Trial trial;
    Observation observed;
};

/// The features of the variants that pass, and that are unlikely to do so only by chance.
std::vector<Features> cures_among(const std::vector<JudgedPart>& parts,
                                  const Experiments& experiments);

/// The twin has been compiled and run by hand.
std::optional<PassingRun> find_twin(const Failure& failure, const std::vector<JudgedPart>& parts,
                                    const Experiments& experiments, const Backend& backend,
                                    const ShrinkOptions& options);

}  // namespace pmc::harness
