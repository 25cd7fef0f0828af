// Observes a compiler that gives no debug information, from inside the language. The oracle has
// said which words are live and defined at the end; this adds ±C code that prints the exit flag and
// those words on every way out, with each address as an offset in its block. The compiler under
// test compiles that code too, so it keeps to `cmm` wherever the program does.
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
    /// How a batch goes on after a program that ends the process.
    enum class Resuming : std::uint8_t {
        /// `main` compares `argc`, and skips a program for each added argument.
        ByArguments,
        /// `main` only makes calls, and the rest of the batch is built again.
        ByRebuilding
    };
    enum class Memory : std::uint8_t {
        Whole,
        /// No function's address and no part of a word, which need `==`, `&` and wide literals.
        PlainWords,
        /// The same with no loop, and so only the first words of a large heap.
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
    /// What `main` counts on: each argument beyond these skips one program.
    std::size_t arguments = 0;
};

/// In a batch that resumes by rebuilding, no program may have arguments, input or files.
ObservedBatch observe_in_language(std::span<const Trial* const> trials,
                                  ObservationLevel observation_level, syntax::Dialect dialect,
                                  Spelling spelling);

}  // namespace pmc::languages::plus_minus_c
