// Observes a program's final state from inside the language, so that the compiler need give no
// debug information. The oracle says which words are live and defined at the end. The observer adds
// ±C code that prints, on every way out, how the program ended and those words, with each address
// as an offset in its block. The compiler under test compiles that code too, so the code stays
// within `cmm` wherever the program does.
#pragma once

#include <cstdint>
#include <span>
#include <string>

#include "core/backend.hpp"
#include "languages/pmc/observe/transcript.hpp"
#include "syntax/dialect.hpp"

namespace pmc::languages::plus_minus_c {

/// How observing code is written. In each enum, a later value asks less of the compiler.
struct Spelling {
    /// How a batch continues after one of its programs ends the process.
    enum class Resuming : std::uint8_t {
        /// `main` compares `argc`, and skips a program for each added argument.
        ByArguments,
        /// Each program runs only if `getenv` finds its name. This needs `if`, but no parameter and
        /// no comparison.
        ByEnvironment,
        /// `main` only makes calls, and the rest of the batch is built again.
        ByRebuilding
    };
    enum class Result : std::uint8_t {
        /// The result is kept in a local and printed with `%ld`, and `exit` is intercepted.
        Number,
        /// `putchar` prints the result, which needs no local, no parameter and no second argument.
        /// The status of the process shows an `exit`, and the value of an exception is not seen.
        Byte
    };
    /// Where the observing functions stand. The programs' own functions keep their order.
    enum class Order : std::uint8_t {
        CalleesFirst,
        /// For a compiler that takes every function that is called to be defined later or
        /// elsewhere.
        CallersFirst
    };
    enum class Memory : std::uint8_t {
        Whole,
        /// Omits function addresses and partly defined words, which need `==`, `&` and wide
        /// literals.
        PlainWords,
        /// Like PlainWords but without loops, so only the first words of a large heap are printed.
        Unrolled
    };
    Resuming resuming = Resuming::ByArguments;
    Memory memory = Memory::Whole;
    Result result = Result::Number;
    Order order = Order::CalleesFirst;
};

struct ObservedBatch {
    /// One program that runs the trials in turn and prints their transcript.
    std::string text;
    std::string tag;
    Watched watched;
    /// The number of arguments that `main` expects. Each further argument skips one program.
    std::size_t arguments = 0;
    /// The offset in `text` at which each program and its observing code end.
    std::vector<std::size_t> ends;
};

/// What the names of a batch's member begin with.
std::string member_prefix(std::string_view tag, std::size_t number);

/// A program with arguments, input or files must be alone, unless the batch resumes by arguments.
ObservedBatch observe_in_language(std::span<const Trial* const> trials,
                                  ObservationLevel observation_level, syntax::Dialect dialect,
                                  Spelling spelling);

}  // namespace pmc::languages::plus_minus_c
