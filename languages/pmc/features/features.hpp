// The features by which `grade` marks a ±C compiler.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "core/feature.hpp"
#include "syntax/dialect.hpp"

namespace pmc::languages::plus_minus_c::features {

struct Composed {
    FeatureSuite suite;
    /// The written-out patterns that gave no test, as ill-formed or without a verdict.
    std::vector<std::string> barren;
};

Composed compose(syntax::Dialect dialect, std::uint64_t seed);

}  // namespace pmc::languages::plus_minus_c::features
