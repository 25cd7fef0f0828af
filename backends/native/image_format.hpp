// An image is a header, the data, then the code. The code reaches the data relative to %rip, so
// only imports and the globals that point into the text are filled in when it is loaded.
#pragma once

#include <cstddef>
#include <cstdint>

#include "backends/native/code.hpp"

namespace pmc::backends::native {

struct ImageHeader {
    std::uint32_t function_count = 0;
    std::uint32_t import_count = 0;
    std::uint32_t global_count = 0;
    std::uint32_t text_pointer_count = 0;
    std::uint32_t import_name_bytes = 0;
    std::uint32_t text_bytes = 0;
    std::uint32_t code_bytes = 0;
    /// The offsets of two routines in the code.
    std::uint32_t entry = 0;
    std::uint32_t uncaught = 0;
};

/// Offsets in the data, in the order of its parts.
struct DataLayout {
    static constexpr std::size_t word = sizeof(std::int64_t);
    static constexpr std::size_t number = sizeof(std::uint32_t);

    /// A table of each function's offset in the code.
    std::size_t functions = 0;
    /// A table of the indices of the globals that hold an offset into the text.
    std::size_t text_pointers;
    /// The names of the imports, each with a terminating zero.
    std::size_t import_names;
    std::size_t imports;
    std::size_t handlers;
    std::size_t globals;
    std::size_t text;
    std::size_t size;

    explicit DataLayout(const ImageHeader& header)
        : text_pointers(functions + header.function_count * number),
          import_names(text_pointers + header.text_pointer_count * number),
          imports(aligned(import_names + header.import_name_bytes)),
          handlers(imports + header.import_count * word),
          globals(handlers + word),
          text(globals + header.global_count * word + overrun_bytes),
          size(aligned(text + header.text_bytes + overrun_bytes)) {}

    static constexpr std::size_t aligned(std::size_t offset) {
        return (offset + word - 1) / word * word;
    }
};

}  // namespace pmc::backends::native
