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

/// A variant that passed.
struct Cure {
    const JudgedPart* judged = nullptr;
    Experiment experiment;
    /// How likely it is to pass only by chance, or to say nothing about the bug. Zero is not at
    /// all.
    std::size_t doubt = 0;
};

/// `pieces` are the outermost parts of the pattern.
std::vector<Cure> cures_among(const std::vector<JudgedPart>& parts,
                              const std::vector<const JudgedPart*>& pieces,
                              const Experiments& experiments);

/// The twin has been compiled and run by hand.
std::optional<PassingRun> find_twin(const Failure& failure, std::vector<Cure> cures,
                                    const Backend& backend, const ShrinkOptions& options);

}  // namespace pmc::harness
