// The oracle's model of the course's default library. The library computes with floats that are
// held in the bits of an int, and prints to standard error.
#pragma once

#include <span>
#include <string>

#include "languages/c0/syntax/tree.hpp"

namespace pmc::languages::c0 {

/// Runs a library function, and appends what it prints to `printed`. Throws Stuck if the library
/// lacks the function.
Value call_library(const Function& function, std::span<const Value> arguments, Span span,
                   std::string& printed);

}  // namespace pmc::languages::c0
