#pragma once

#include <memory>

#include "core/feature.hpp"
#include "syntax/dialect.hpp"

namespace pmc::languages::plus_minus_c::features {

/// Respells a test by rewriting its tree in each of `styles()`.
std::shared_ptr<const Speller> make_speller(syntax::Dialect dialect);

}  // namespace pmc::languages::plus_minus_c::features
