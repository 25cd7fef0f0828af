// The graded suite by which `grade` marks a ±C compiler.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "core/graded_suite.hpp"
#include "syntax/dialect.hpp"

namespace pmc::languages::plus_minus_c::suite {

struct Composed {
    GradedSuite suite;
    /// The patterns that produced no test, because they were ill-formed or had no verdict.
    std::vector<std::string> unusable_patterns;
};

Composed compose(syntax::Dialect dialect, std::uint64_t seed);

}  // namespace pmc::languages::plus_minus_c::suite
