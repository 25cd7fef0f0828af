// Runs a program's translation on a ±C backend.
#pragma once

#include "languages/imp_while/backends.hpp"

namespace pmc::languages::imp_while {

/// The backends for the smallest dialect of ±C, in which translations are written.
const BackendFactory& base_backends();

ProgramPtr translated(const StoreProgram& program, Translate translate);
std::optional<std::string> why_untranslatable(const StoreProgram& program);

std::unique_ptr<Backend> translated_backend(std::string name, Translate translate,
                                            std::unique_ptr<Backend> inner);

}  // namespace pmc::languages::imp_while
