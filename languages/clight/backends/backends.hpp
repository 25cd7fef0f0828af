// Every backend is a C compiler, which is given the translation.
#pragma once

#include "core/language.hpp"

namespace pmc::languages::clight {

std::unique_ptr<Backend> make_backend(const std::string& name, const BackendOptions& options);

std::optional<BuildFailed> compile(const Program& program, const CompileRequest& request);

}  // namespace pmc::languages::clight
