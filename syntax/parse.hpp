// The front end of ±C: it turns source text into a checked tree.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "syntax/dialect.hpp"
#include "syntax/tree.hpp"

namespace pmc::syntax {

/// The limit on a tree's depth. It ensures that any recursive walk fits in `on_deep_stack`.
inline constexpr std::size_t deepest_nesting = 10'000;

/// Preprocesses, parses and checks UTF-8 text. `file` names it in messages, and its folder is
/// searched for includes. Throws Rejection.
Program parse(std::string text, const std::string& file = "prog.c", Dialect dialect = Dialect::Pmc);

/// Parses a piece of a program, and checks nothing but its grammar. Throws Rejection.
std::vector<Item> parse_items(std::string text);

}  // namespace pmc::syntax
