// The comparison of a backend's run with the oracle's, which every command uses.
#pragma once

#include <optional>

#include "core/evaluation.hpp"
#include "core/mismatch.hpp"

namespace pmc::harness {

/// Returns the first mismatch, if any. Only what the semantics fixes and the observation can show
/// is compared.
std::optional<Mismatch> compare(const Evaluation& expected, const Observation& observed);

/// Whether two backends did the same thing, as far as both were observed.
bool behave_alike(const Observation& left, const Observation& right);

}  // namespace pmc::harness
