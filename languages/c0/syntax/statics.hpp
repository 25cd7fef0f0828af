// The front end: the grammar and the static rules.
#pragma once

#include "languages/c0/syntax/tree.hpp"
#include "languages/common/syntax/outline.hpp"

namespace pmc::languages::c0 {

enum class StaticRule : std::uint8_t {
    Grammar,
    Literal,
    Step,
    Declared,
    Shadowing,
    Initialised,
    Operands,
    Condition,
    Assignment,
    Void,
    Returns,
    Result,
    Callable,
    Arguments,
    Signature,
    Redefinition,
    Defined,
    TypeName
};
inline constexpr auto static_rule_names = enum_names<StaticRule>(
    "grammar", "literal", "step", "declared", "shadowing", "initialised", "operands", "condition",
    "assignment", "void", "returns", "result", "callable", "arguments", "signature", "redefinition",
    "defined", "type-name");

struct Violation {
    StaticRule rule = StaticRule::Grammar;
    Span span;
    std::string reason;
};

/// Reading goes on after a violation where it can, so that an ill-formed text has an outline too.
using Violations = std::vector<Violation>;

extern const Lexicon lexicon;

/// Absent if the grammar is broken beyond reading on.
std::optional<std::vector<Item>> parse(Outline& outline, Tier level, Violations& violations);

Tree check(std::vector<Item> header, std::vector<Item> items, Violations& violations);

}  // namespace pmc::languages::c0
