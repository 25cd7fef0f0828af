// The tables of small programs, but for those of the binary operators.
//
// A sketch is a program in short. It is the statements of `main`, without the final `return 0;`.
// Globals and functions may stand before them, up to the word `main:`. A sketch that has
// `int main(` is a whole program. `show(e)` prints a number, and `trace(e)` also gives it back.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

namespace pmc::gen {

struct SmallForm {
    std::string_view text;
    /// Separated by `#`. Each makes one sketch, by replacing every `@` in the text.
    std::string_view fillers;
};

enum class SmallTopic : std::uint8_t {
    Basics,
    Places,
    Statements,
    Calls,
    Library,
    Literals,
    Scopes,
    Exceptions,
    Pairs,
    Grouping,
    Folding,
    Alignment,
    /// A batch that does not build costs several calls of the compiler, so these are few.
    OftenRefused,
    /// Each of these costs a call.
    Alone
};

std::span<const SmallForm> small_forms(SmallTopic topic);

}  // namespace pmc::gen
