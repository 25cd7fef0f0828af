// How values are represented in memory, with one cell for each byte. A number is stored as its
// little-endian bytes. The cells of any other value carry a mark, so that a program that reads them
// as a number gets undef.
#pragma once

#include <array>

#include "languages/clight/oracle/value.hpp"
#include "languages/clight/syntax/type.hpp"

namespace pmc::languages::clight {

struct Cell {
    /// A NaN has a mark instead of bytes, since processors and compilers differ on its bits.
    enum class Mark : std::uint8_t {
        Undef,
        Plain,
        PointerStart,
        PointerRest,
        Dangling,
        FloatNan,
        DoubleNan
    };
    Mark mark = Mark::Undef;
    std::uint8_t byte = 0;
};

/// The cells of one scalar. A type that is smaller than a pointer uses the first few.
using Cells = std::array<Cell, pointer_size>;

Cells encoded(Value value, const Type& type);
/// Returns undef unless the cells hold a value of the type.
Value decoded(const Cell* cells, const Type& type);
/// Returns undef unless a whole pointer starts at the first cell.
Value pointer_at(const Cell* cells);

}  // namespace pmc::languages::clight
