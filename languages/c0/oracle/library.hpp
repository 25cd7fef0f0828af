// The course's default library: floats in the bits of an int, and printing on standard error.
#pragma once

#include <span>
#include <string>

#include "languages/c0/syntax/tree.hpp"

namespace pmc::languages::c0 {

/// What a program with no `.h0` file of its own is checked against.
extern const std::string_view default_header;

bool is_library_name(std::string_view name);
/// With the same types.
bool is_in_library(const Function& function);

/// The oracle's model of it. Throws Stuck for a function that it lacks.
Value call_library(const Function& function, std::span<const Value> arguments, Span span,
                   std::string& printed);

}  // namespace pmc::languages::c0
