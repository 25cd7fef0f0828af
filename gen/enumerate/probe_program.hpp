// The code around probes: what they may use, and what prints their effects.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>

#include "gen/enumerate/probe_forms.hpp"
#include "syntax/dialect.hpp"
#include "syntax/tree.hpp"

namespace pmc::gen {

/// A statement that runs the filled form and keeps its result.
std::string as_probe(Hole kind, const std::string& text);

/// Each probe becomes a function that starts from the same state. Absent if a compiler may refuse
/// one.
std::optional<syntax::Program> program_of_probes(std::span<const std::string> probes,
                                                 syntax::Dialect dialect);

/// What an expression gives in that state. Absent if it throws or is undefined.
std::optional<std::int64_t> probed_value(const std::string& expression, syntax::Dialect dialect);

/// Enough for any probe that ends.
inline constexpr std::uint64_t probe_fuel = 5000;

}  // namespace pmc::gen
