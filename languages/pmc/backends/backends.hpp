#pragma once

#include <memory>
#include <string>

#include "backends/native/native.hpp"
#include "core/language.hpp"
#include "syntax/dialect.hpp"

namespace pmc::languages::plus_minus_c {

std::unique_ptr<Backend> make_backend(const std::string& name, syntax::Dialect dialect,
                                      const BackendOptions& options);

/// Throws UserError if there is none of this name.
const backends::native::Fault& fault_named(const std::string& name);

}  // namespace pmc::languages::plus_minus_c
