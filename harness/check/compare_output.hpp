// Matches what a program printed against an expected output that has wildcards.
#pragma once

#include <optional>
#include <string_view>

#include "core/evaluation.hpp"
#include "core/mismatch.hpp"

namespace pmc::harness {

/// Returns where the outputs first differ, ignoring the parts that `doubt` leaves open.
std::optional<Mismatch> compare_output(std::string_view expected, std::string_view observed,
                                       const Doubt& doubt);

}  // namespace pmc::harness
