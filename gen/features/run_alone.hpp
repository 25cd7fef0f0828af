// What a batch cannot carry. A batch renames `main`, calls it with arguments of its own, and never
// lets it end the process. It also renames a program's own names if its observing code needs them.
#pragma once

#include <array>
#include <string_view>

#include "syntax/tree.hpp"

namespace pmc::gen {

/// The names that the observing code needs, and that a program may define all the same.
inline constexpr std::array<std::string_view, 4> observer_names{"printf", "fflush", "exit", "argv"};

/// Whether the checked program calls `main`, reads `argv`, defines one of `observer_names`, or has
/// a `main` that does not end in `return`.
bool must_run_alone(const syntax::Program& program);

}  // namespace pmc::gen
