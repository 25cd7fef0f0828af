// Someone else's interpreter or compiler for IMP or While.
#pragma once

#include "backends/external/external_compiler.hpp"
#include "core/language.hpp"

namespace pmc::languages::imp_while {

inline constexpr const char* smallest_program = "x := 1\n";

/// `name` is a path or a command. Throws Unusable if it prints no right store.
std::unique_ptr<Backend> implementation_backend(const std::string& name, std::string_view extension,
                                                std::shared_ptr<const Semantics> semantics,
                                                const BackendOptions& options,
                                                backends::external::Restrictions::Search search);

}  // namespace pmc::languages::imp_while
