// The styles in which a test's scaffolding can be written. Every replaceable construct is absent
// from at least one style, and each style relies on different constructs from the next.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

namespace pmc::languages::plus_minus_c::suite {

/// Where a large number comes from, instead of a literal.
enum class LargeNumbers : std::uint8_t { Products, Doubling, Library };
/// Where the variables of `main` live.
enum class Storage : std::uint8_t { AsWritten, Globals, Locals };
enum class Loops : std::uint8_t { AsWritten, While, For };
/// How a value is shown.
enum class Output : std::uint8_t { Printf, Putchar, Status };
/// How `main` ends.
enum class MainExit : std::uint8_t { Return, CallExit };

/// An operator, named as in `constructs_of`, and an equivalent expression in `A` and `B`.
struct Replacement {
    std::string_view construct;
    std::string_view expression;
};

struct Style {
    LargeNumbers large_numbers = LargeNumbers::Products;
    Storage storage = Storage::AsWritten;
    Loops loops = Loops::AsWritten;
    Output output = Output::Printf;
    MainExit main_exit = MainExit::Return;
    /// The expression that replaces `A = B` where its value is used and `A` is a variable.
    std::string_view assignment_value = "(A = B, A)";
    std::vector<Replacement> operators;
};

std::span<const Style> styles();

/// The functions and variables that the styles add to a program, each before its first use.
std::string_view support_code();

}  // namespace pmc::languages::plus_minus_c::suite
