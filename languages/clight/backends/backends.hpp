// The backends of ClightTSO. Each is a C compiler, which is given the program's translation to C.
#pragma once

#include "core/backend_factory.hpp"
#include "languages/clight/dialect.hpp"

namespace pmc::languages::clight {

std::shared_ptr<const BackendFactory> backend_factory(Dialect dialect);

}  // namespace pmc::languages::clight
