// The values that a Clight program computes with.
#pragma once

#include <bit>
#include <cstdint>

namespace pmc::languages::clight {

/// A block and an offset into it, as in CompCert's memory model. A pointer has no numeric address,
/// so no program can depend on where a variable lies.
struct Pointer {
    static constexpr std::uint32_t globals = 0;
    static constexpr std::uint32_t functions = 255;
    static constexpr std::uint32_t stack_of(std::size_t thread) {
        return static_cast<std::uint32_t>(thread) + 1;
    }

    /// Where the block is: among the globals, among the functions, or on a thread's stack.
    std::uint32_t segment = globals;
    /// The block's index in its segment. It must be below 2^24, to fit in a Value.
    std::uint32_t block = 0;
    std::int32_t offset = 0;

    [[nodiscard]] bool shares_block_with(Pointer other) const {
        return segment == other.segment && block == other.block;
    }
};

struct Value {
    /// A Dangling value is a pointer to a variable that has been freed. Like Undef, it can only be
    /// copied.
    enum class Kind : std::uint8_t { Undef, Dangling, Int, Float, Pointer };
    Kind kind = Kind::Undef;
    std::uint64_t bits = 0;

    static Value of_word(std::uint32_t word) { return {Kind::Int, word}; }
    static Value of_real(double real) { return {Kind::Float, std::bit_cast<std::uint64_t>(real)}; }
    static Value of(Pointer pointer) {
        return {Kind::Pointer, std::uint64_t{pointer.segment << 24 | pointer.block} << 32 |
                                   static_cast<std::uint32_t>(pointer.offset)};
    }

    bool operator==(const Value&) const = default;
    [[nodiscard]] bool is(Kind wanted) const { return kind == wanted; }
    [[nodiscard]] std::uint32_t word() const { return static_cast<std::uint32_t>(bits); }
    [[nodiscard]] std::int32_t integer() const { return static_cast<std::int32_t>(bits); }
    [[nodiscard]] double real() const { return std::bit_cast<double>(bits); }
    [[nodiscard]] Pointer pointer() const {
        const auto high = static_cast<std::uint32_t>(bits >> 32);
        return {high >> 24, high & 0xFFFFFF, integer()};
    }
    [[nodiscard]] bool points_into(Pointer block) const {
        return is(Kind::Pointer) && pointer().shares_block_with(block);
    }
};

}  // namespace pmc::languages::clight
