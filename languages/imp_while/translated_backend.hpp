// Runs a program's translation on a ±C backend.
#pragma once

#include "languages/imp_while/language.hpp"

namespace pmc::languages::imp_while {

/// The smallest dialect of ±C.
const Language& base_dialect();

ProgramPtr translated(const StoreProgram& program, Translate translate);
std::optional<std::string> why_untranslatable(const StoreProgram& program);

std::unique_ptr<Backend> translated_backend(std::string name, Translate translate,
                                            std::unique_ptr<Backend> inner);

}  // namespace pmc::languages::imp_while
