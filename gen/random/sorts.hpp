// A sort is what the generator knows about a value: a refinement type, such as "a number from 1 to
// 9" or "the address of two written words". Every variable, array element, parameter and result
// keeps one sort for its whole life, and expressions are built to fit a wanted sort. So a divisor
// or an index can have any shape, and needs none of the run-time guards that Csmith adds.
#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <optional>
#include <variant>
#include <vector>

namespace pmc::gen {

inline constexpr std::int64_t least_word = std::numeric_limits<std::int64_t>::min();
inline constexpr std::int64_t greatest_word = std::numeric_limits<std::int64_t>::max();

/// A plain number between two bounds, both included.
struct Range {
    std::int64_t low = least_word;
    std::int64_t high = greatest_word;

    [[nodiscard]] constexpr bool holds(std::int64_t value) const {
        return low <= value && value <= high;
    }
    [[nodiscard]] constexpr bool covers(Range other) const {
        return low <= other.low && other.high <= high;
    }
    [[nodiscard]] constexpr bool is_any() const { return covers({}); }
    [[nodiscard]] constexpr std::optional<Range> meet(Range other) const {
        const Range both{std::max(low, other.low), std::min(high, other.high)};
        return both.low <= both.high ? std::optional(both) : std::nullopt;
    }
    bool operator==(const Range&) const = default;
};

inline constexpr Range any_word;
inline constexpr Range natural{0, greatest_word};
inline constexpr Range shift_count{0, 63};

struct Sort;
struct Signature;

/// A `Scoped` block is a local or will be freed, so its address may be passed down, never stored.
enum class Lifetime : std::uint8_t { Permanent, Scoped };

/// An address with at least `words` written words behind it.
struct Array {
    int words = 1;
    const Sort* element = nullptr;
    Lifetime lifetime = Lifetime::Permanent;
    bool operator==(const Array&) const = default;
};

/// An address with at least `length` bytes, none of them zero, before a terminator.
struct Text {
    int length = 0;
    bool operator==(const Text&) const = default;
};

struct Callable {
    Signature* signature = nullptr;
    bool operator==(const Callable&) const = default;
};

struct Sort : std::variant<Range, Array, Text, Callable> {
    using variant::variant;

    template <typename T>
    [[nodiscard]] const T* as() const {
        return std::get_if<T>(this);
    }
};

inline constexpr Sort any_number = any_word;

/// The ways in which code may leave other than by returning. There is one bit for each of the
/// program's exceptions, and one for a call of `exit`.
using Escapes = unsigned;
inline constexpr int exception_count = 3;
inline constexpr Escapes all_exceptions = (1U << exception_count) - 1;
inline constexpr Escapes by_exit = 1U << exception_count;

struct Signature {
    std::vector<Sort> parameters;
    /// Absent: the function may fall off its end, so its value is never used.
    std::optional<Sort> result;
    Escapes escapes = 0;
    /// A function calls only lower levels, so calls through variables cannot loop.
    int level = 0;
    /// An estimate of the steps in one call.
    int cost = 0;
};

/// Whether every value of `given` is one of `wanted`.
inline bool fits(const Sort& given, const Sort& wanted) {
    if (given.index() != wanted.index()) return false;
    if (const auto* range = wanted.as<Range>()) return range->covers(*given.as<Range>());
    if (const auto* text = wanted.as<Text>()) return given.as<Text>()->length >= text->length;
    if (const auto* array = wanted.as<Array>()) {
        const Array& offered = *given.as<Array>();
        return offered.words >= array->words && offered.lifetime <= array->lifetime &&
               *offered.element == *array->element;
    }
    return given == wanted;
}

/// The sort of what may be stored in a place of this sort.
inline Sort storable(Sort sort) {
    if (auto* array = std::get_if<Array>(&sort)) array->lifetime = Lifetime::Permanent;
    return sort;
}

}  // namespace pmc::gen
