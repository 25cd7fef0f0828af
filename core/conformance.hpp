// Decides whether an observed run is one that the oracle allows.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "core/evaluation.hpp"
#include "core/mismatch.hpp"

namespace pmc {

/// Finds where two outputs differ, apart from the text that is in doubt.
using CompareOutput = std::optional<Mismatch> (*)(std::string_view expected,
                                                  std::string_view observed, const Doubt& doubt);

/// Returns nothing if the oracle allows the observation, and otherwise its mismatch with the first
/// behaviour. Only what the semantics fixes and the observation can show is compared.
std::optional<Mismatch> find_mismatch(const Evaluation& expected, const Observation& observed,
                                      CompareOutput compare_output);

/// Compares the words that both sides have. Either side may lack words that the other has.
std::optional<Mismatch> compare_memory(const std::vector<MemoryWord>& expected,
                                       const std::vector<MemoryWord>& observed);

}  // namespace pmc
