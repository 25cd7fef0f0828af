// The parts of a program's text, each with what may take its place. harness/generalise tries the
// replacements on a compiler, to see which parts of a failing program matter. A replacement need
// not be well-formed or defined, because the parser and the oracle drop those that are not.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "support/text/source.hpp"

namespace pmc {

struct Replacement {
    enum class Kind : std::uint8_t {
        // These give the expression's value in another way.
        Literal,
        Variable,
        Compound,
        Call,
        Effect,
        /// A call of another library function with the same type of result.
        Library,
        /// Another number or string.
        Value,
        /// Another operator or keyword, with the same operands.
        Operator,
        /// The statement around the expression becomes one that only shows its value.
        Context,
        /// The expression is evaluated, but its value is not used.
        Discard,
        /// The declared variable is kept in another kind of place.
        Storage,
        /// Another statement.
        Statement,
        /// A new name for a local that hides something else of its name.
        Unhiding,
        /// The same meaning in plainer words, such as an ordinary name. This kind comes last.
        Respelling
    };
    Kind kind = Kind::Literal;
    /// Tells it from the part's other replacements of this kind. For an operator, its spelling.
    std::string label;
    /// The whole program after the replacement.
    std::string program;
    std::optional<std::int64_t> value;
};

struct Part {
    enum class Sort : std::uint8_t {
        /// A function other than the one in which a run starts.
        Function,
        Declaration,
        /// A statement that only gives a variable a value.
        Initialisation,
        Block,
        Statement,
        Expression,
        Number,
        String,
        Variable,
        Parameter
    };
    Sort sort = Sort::Expression;
    Span span;
    /// Within a kind, the most telling come first, since a slow compiler gets only the first few.
    std::vector<Replacement> replacements;
    /// The operator's own token, if it has just one.
    Span sign;
    /// The value of a Number.
    std::optional<std::int64_t> value;
    /// For a Variable: the span of its Declaration, and what to call it if its storage matters.
    Span declaration;
    std::string_view noun = "variable";
};

/// Whether a number is of the kind that any program is full of.
constexpr bool is_ordinary(std::int64_t value) { return value >= 0 && value <= 1000; }

/// Numbers to try in place of `value`: its neighbours, small ones, and the edges of machine types.
std::vector<std::int64_t> other_values(std::int64_t value);

}  // namespace pmc
