// Extracts errors from the output of a build.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "support/process/sandbox.hpp"

namespace pmc::harness::grade {

/// Returns the last lines of both output streams, where a build's error appears. Each line is
/// preceded by a newline.
std::string log_of(const ConfinedResult& result);

/// Returns a command that the shell, make or env could not find, and that is not on the PATH.
std::optional<std::string> missing_tool_in(const ConfinedResult& result);

/// Whether the build reported that a file with this name does not exist.
bool reports_missing_file(const ConfinedResult& result, std::string_view name);

/// Whether a compiler of C, C++, OCaml, Rust or Java has refused a source file.
bool reports_an_error_in_a_source(const ConfinedResult& result);

/// The interpreter on a script's first line, if this machine lacks it.
std::optional<std::string> missing_interpreter_of(const Path& script);

}  // namespace pmc::harness::grade
