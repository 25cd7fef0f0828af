// Observes a compiler that gives no debug information, from inside the language. The oracle has
// said which words are live and defined at the end; this adds ±C code that prints the exit flag and
// those words on every way out, with each address as an offset in its block. The compiler under
// test compiles that code too, so it keeps to `cmm` wherever the program does.
#pragma once

#include <span>
#include <string>

#include "core/backend.hpp"
#include "languages/pmc/transcript.hpp"
#include "syntax/dialect.hpp"

namespace pmc::languages::plus_minus_c {

struct ObservedBatch {
    /// One program that runs the trials in turn and prints their transcript.
    std::string text;
    std::string tag;
    Watched watched;
    /// What `main` counts on: each argument beyond these skips one program.
    std::size_t arguments = 0;
};

ObservedBatch observe_in_language(std::span<const Trial* const> trials, Scrutiny scrutiny,
                                  syntax::Dialect dialect);

}  // namespace pmc::languages::plus_minus_c
