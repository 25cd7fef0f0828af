// The one comparison behind every command.
#pragma once

#include <optional>

#include "core/evaluation.hpp"
#include "core/mismatch.hpp"

namespace pmc::harness {

/// Judges only what the semantics fixes and the observation can show.
std::optional<Mismatch> compare(const Evaluation& expected, const Observation& observed);

/// Whether two backends did the same thing, as far as both were observed.
bool look_alike(const Observation& left, const Observation& right);

}  // namespace pmc::harness
