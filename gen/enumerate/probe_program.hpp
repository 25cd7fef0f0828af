// The code around probes: the variables and helper functions that they may use, and the statements
// that print their effects.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "gen/enumerate/probe_forms.hpp"
#include "syntax/dialect.hpp"
#include "syntax/tree.hpp"

namespace pmc::gen {

/// A statement that runs the filled form and keeps its result.
std::string as_probe(Hole kind, const std::string& text);

/// A probe as a function, and the statement of `main` that calls it in the starting state.
struct ParsedProbe {
    syntax::Function function;
    syntax::Stmt call;
    /// The helpers that it needs, with a bit for each.
    unsigned helpers = 0;
};

/// `number` tells the probes of one program apart. Absent if the statement breaks the grammar.
std::optional<ParsedProbe> parse_probe(const std::string& statement, std::size_t number = 0);

/// Absent if the program is ill-formed, or if a compiler may refuse it.
std::optional<syntax::Program> program_of_probes(std::vector<ParsedProbe> probes,
                                                 syntax::Dialect dialect);
std::optional<syntax::Program> program_of_probe(const std::string& statement,
                                                syntax::Dialect dialect);

/// The value of an expression in a probe's starting state. Absent if it throws or is undefined.
std::optional<std::int64_t> probed_value(const std::string& expression, syntax::Dialect dialect);

/// This is enough fuel for any probe that terminates.
inline constexpr std::uint64_t probe_fuel = 5000;

}  // namespace pmc::gen
