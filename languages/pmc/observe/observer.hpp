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
        /// `main` only makes calls, and the rest of the batch is built again.
        ByRebuilding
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
};

struct ObservedBatch {
    /// One program that runs the trials in turn and prints their transcript.
    std::string text;
    std::string tag;
    Watched watched;
    /// The number of arguments that `main` expects. Each further argument skips one program.
    std::size_t arguments = 0;
};

/// In a batch that resumes by rebuilding, no program may have arguments, input or files.
ObservedBatch observe_in_language(std::span<const Trial* const> trials,
                                  ObservationLevel observation_level, syntax::Dialect dialect,
                                  Spelling spelling);

}  // namespace pmc::languages::plus_minus_c
