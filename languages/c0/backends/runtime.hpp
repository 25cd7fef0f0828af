// The C that is linked with compiled programs: the default library, and a `main`.
#pragma once

#include <string>
#include <string_view>

namespace pmc::languages::c0 {

/// Starts the symbol of each function that a program defines, as the course has it.
inline constexpr std::string_view symbol_prefix = "_c0_";

/// Calls `_c0_main`, and prints its result.
std::string runtime();

/// The library, and the `pmc_run` of a batch. That sets `pmc_case()` to its argument, and prints
/// the value of the C expression `result`.
std::string batch_runtime(std::string_view declarations, std::string_view result);

}  // namespace pmc::languages::c0
