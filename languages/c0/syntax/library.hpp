// What a C0 program may rely on without defining it: the course's default library, and the
// exceptions that end a run. The oracle and the backends each implement these in their own way.
#pragma once

#include <string_view>

#include "languages/c0/syntax/tree.hpp"

namespace pmc::languages::c0 {

inline constexpr const char* arith_exception = "arith";
inline constexpr const char* abort_exception = "abort";

/// The header for a program that has no `.h0` file of its own.
extern const std::string_view default_header;

bool is_library_name(std::string_view name);
/// Whether the library has a function with this name and these types.
bool is_in_library(const Function& function);

}  // namespace pmc::languages::c0
