// Reads and writes the first line of the course's test files, such as `//test return 3`.
#pragma once

#include "core/course_conventions.hpp"

namespace pmc::languages::c0 {

/// The `//test` line for a program that the oracle evaluates in this way.
std::string heading_of(const Evaluation& evaluation);

/// The result that the first line of `text` claims, or nothing if that is not a valid `//test`
/// line. `typecheck` and `compile` claim only that the program is accepted.
std::optional<Claim> claim_of(std::string_view text);

}  // namespace pmc::languages::c0
