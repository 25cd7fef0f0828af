// The small programs for binary operators and compound assignments.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace pmc::gen {

enum class OperatorStage : std::uint8_t {
    /// Small positive numbers, as literals and in locals.
    Plain,
    /// Negative numbers, and numbers of more than 32 bits.
    Extreme,
    /// Other constructs as the operands, or around the operator.
    Paired
};

/// Sketches, as small_forms.hpp describes them.
std::vector<std::string> operator_sketches(OperatorStage stage);

}  // namespace pmc::gen
