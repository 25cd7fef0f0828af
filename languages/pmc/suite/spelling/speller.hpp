// The speller of ±C, which rewrites a graded test to avoid constructs that the test is not about.
#pragma once

#include <memory>

#include "core/graded_suite.hpp"
#include "syntax/dialect.hpp"

namespace pmc::languages::plus_minus_c::suite {

/// Respells a test by rewriting its tree in each of `styles()`.
std::shared_ptr<const Speller> make_speller(syntax::Dialect dialect);

}  // namespace pmc::languages::plus_minus_c::suite
