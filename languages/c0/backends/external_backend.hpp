// Someone else's C0 compiler, called as the course calls it.
#pragma once

#include "core/language.hpp"
#include "languages/c0/syntax/tree.hpp"

namespace pmc::languages::c0 {

std::unique_ptr<Backend> external_backend(const std::string& name, Tier level,
                                          const BackendOptions& options);

}  // namespace pmc::languages::c0
