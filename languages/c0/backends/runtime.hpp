// The C code that is linked with compiled programs: the default library, and a `main`.
#pragma once

#include <string>
#include <string_view>

namespace pmc::languages::c0 {

/// The course's prefix for the symbol of each function that a program defines.
inline constexpr std::string_view symbol_prefix = "_c0_";

/// The library, and a `main` that calls `_c0_main` and prints its result.
std::string runtime();

/// The library, and the `pmc_run` of a batch. `pmc_run(index)` makes `pmc_case()` return `index`,
/// and prints the value of the C expression `result`.
std::string batch_runtime(std::string_view declarations, std::string_view result);

}  // namespace pmc::languages::c0
