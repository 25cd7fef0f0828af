// The backends of ±C.
#pragma once

#include <memory>

#include "core/backend_factory.hpp"
#include "syntax/dialect.hpp"

namespace pmc::languages::plus_minus_c {

std::shared_ptr<const BackendFactory> backend_factory(syntax::Dialect dialect);

}  // namespace pmc::languages::plus_minus_c
