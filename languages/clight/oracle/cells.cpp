#include "languages/clight/oracle/cells.hpp"

#include <cmath>
#include <limits>

#include "languages/clight/oracle/operators.hpp"

namespace pmc::languages::clight {
namespace {

using Mark = Cell::Mark;

Mark nan_mark(const Type& type) { return type.size == 4 ? Mark::FloatNan : Mark::DoubleNan; }

std::uint64_t sign_extended(Value value) {
    return static_cast<std::uint64_t>(std::int64_t{value.integer()});
}

/// The cells' bytes as a number, or nothing unless every cell after the first has the mark.
std::optional<std::uint64_t> bits_in(const Cell* cells, std::uint32_t size, Mark mark) {
    std::uint64_t bits = cells->byte;
    for (std::uint32_t index = 1; index < size; ++index) {
        if (cells[index].mark != mark) return std::nullopt;
        bits |= std::uint64_t{cells[index].byte} << 8 * index;
    }
    return bits;
}

Value number_in(std::uint64_t bits, const Type& type) {
    const auto word = static_cast<std::uint32_t>(bits);
    if (type.is(Type::Kind::Float))
        return Value::of_real(type.size == 4 ? static_cast<double>(std::bit_cast<float>(word))
                                             : std::bit_cast<double>(bits));
    const Value number = Value::of_word(narrowed(word, type));
    return type.is(Type::Kind::Int) || sign_extended(number) == bits ? number : Value{};
}

}  // namespace

Cells encoded(Value value, const Type& type) {
    Mark mark = Mark::Plain;
    std::uint64_t bits = value.bits;
    if (value.is(Value::Kind::Int)) {
        bits = sign_extended(value);
    } else if (value.is(Value::Kind::Pointer)) {
        mark = Mark::PointerRest;
    } else if (!value.is(Value::Kind::Float)) {
        mark = value.is(Value::Kind::Dangling) ? Mark::Dangling : Mark::Undef;
    } else if (std::isnan(value.real())) {
        mark = nan_mark(type);
        bits = 0;
    } else if (type.size == 4) {
        bits = std::bit_cast<std::uint32_t>(static_cast<float>(value.real()));
    }
    Cells cells;
    for (std::uint32_t index = 0; index < type.size; ++index)
        cells[index] = {mark, static_cast<std::uint8_t>(bits >> 8 * index)};
    if (mark == Mark::PointerRest) cells[0].mark = Mark::PointerStart;
    return cells;
}

Value pointer_at(const Cell* cells) {
    if (cells->mark != Mark::PointerStart) return {};
    const auto bits = bits_in(cells, pointer_size, Mark::PointerRest);
    return bits ? Value{Value::Kind::Pointer, *bits} : Value{};
}

Value decoded(const Cell* cells, const Type& type) {
    const Mark mark = cells->mark;
    const bool is_pointer = type.is(Type::Kind::Pointer);
    if (is_pointer && mark == Mark::PointerStart) return pointer_at(cells);
    const auto bits = bits_in(cells, type.size, mark);
    if (!bits) return {};
    if (mark == Mark::Plain) return number_in(*bits, type);
    if (type.is(Type::Kind::Float) && mark == nan_mark(type))
        return Value::of_real(std::numeric_limits<double>::quiet_NaN());
    return {is_pointer && mark == Mark::Dangling ? Value::Kind::Dangling : Value::Kind::Undef};
}

}  // namespace pmc::languages::clight
