// The interface of C0's front end: the parser, the static checker, and the rules that they enforce.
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

/// The front end goes on after a violation where it can, so that an ill-formed program also has an
/// outline and can be shrunk.
using Violations = std::vector<Violation>;

extern const Lexicon lexicon;

/// Returns nothing after a syntax error from which the parser cannot recover.
std::optional<std::vector<Item>> parse(Outline& outline, Tier level, Violations& violations);

/// Checks the header's items and then the program's, and resolves their names.
Tree check(std::vector<Item> header, std::vector<Item> items, Violations& violations);

}  // namespace pmc::languages::c0
