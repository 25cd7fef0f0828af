// Values as they lie in memory: numbers as their little-endian bytes, and the rest as marks.
#pragma once

#include <array>

#include "languages/clight/oracle/value.hpp"
#include "languages/clight/syntax/type.hpp"

namespace pmc::languages::clight {

struct Cell {
    /// A NaN has no bytes, since processors and compilers differ on them.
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

/// A scalar's cells, from the first.
using Cells = std::array<Cell, pointer_size>;

Cells encoded(Value value, const Type& type);
/// Undef, unless the cells hold a value of the type.
Value decoded(const Cell* cells, const Type& type);
/// Undef, unless a whole pointer starts at the cell.
Value pointer_at(const Cell* cells);

}  // namespace pmc::languages::clight
