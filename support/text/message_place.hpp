// Reads the place that a message of a compiler, an assembler or a linker points at.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

namespace pmc {

struct MessagePlace {
    enum class File : std::uint8_t { Source, Assembly };
    File file = File::Source;
    /// Counts from 1.
    std::size_t line = 0;
};

/// Whether a line of a log is a warning or a note, and so not the cause of a failure.
bool is_remark(std::string_view message);

/// Knows `FILE:3`, `FILE(3)`, `line 3` and `3:5`. A source file's name must have `prog.` in it,
/// which rules out the places in a stack trace of the compiler itself.
std::optional<MessagePlace> place_in(std::string_view message);

}  // namespace pmc
