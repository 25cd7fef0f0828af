// The C backend. It translates ±C to C that has the same meaning under every compiler and
// optimiser.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "backends/compiler.hpp"
#include "syntax/tree.hpp"

namespace pmc::backends::c {

/// Translates a checked program to one C file. Throws Rejection if a global's initialiser has no
/// value.
std::string translate(const syntax::Program& program);

/// `tool` is gcc, clang or tcc. Throws UserError if it is missing. The compiler's `build` throws
/// Rejection as `translate` does.
std::unique_ptr<Compiler> make_compiler(std::string tool, std::vector<std::string> flags);

}  // namespace pmc::backends::c
