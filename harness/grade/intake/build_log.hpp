// Reads what a build printed.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "support/process/sandbox.hpp"

namespace pmc::harness::grade {

/// The last lines of both streams, each after a newline, since a build's error comes at its end.
std::string log_of(const ConfinedResult& result);

/// A command that the shell, make or env could not find, and that is not on the PATH.
std::optional<std::string> missing_tool_in(const ConfinedResult& result);

/// Whether a line says that a file of this name does not exist.
bool says_it_lacks(const ConfinedResult& result, std::string_view name);

/// Whether a compiler of C, C++, OCaml, Rust or Java has refused a source file.
bool reports_an_error_in_a_source(const ConfinedResult& result);

/// The interpreter on a script's first line, if this machine lacks it.
std::optional<std::string> missing_interpreter_of(const Path& script);

}  // namespace pmc::harness::grade
