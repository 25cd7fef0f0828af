// A word as the oracle knows it: a number, an address, or a number of which some bits are in doubt.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <unordered_map>
#include <vector>

#include "core/evaluation.hpp"

namespace pmc::oracle {

using Word = std::uint64_t;

inline constexpr Word all_bits = ~Word{0};
inline constexpr Word sign_bit = Word{1} << 63;
inline constexpr Word int_bits = 0xFFFF'FFFF;
inline constexpr Word byte_bits = 0xFF;
inline constexpr Word word_bytes = 8;

constexpr std::int64_t as_signed(Word word) { return static_cast<std::int64_t>(word); }
constexpr Word low_bytes(Word count) {
    return count >= word_bytes ? all_bits : (Word{1} << (8 * count)) - 1;
}

/// Why some bits are unknown.
enum class Cause : std::uint8_t { Unwritten, PastEnd, Address, NoResult };

/// Two machine words, so that it travels in registers. A plain number has the tag 0.
struct Value {
    static constexpr unsigned shade_width = 20;
    static constexpr std::uint64_t shade_mask = (std::uint64_t{1} << shade_width) - 1;

    /// The number, or an address's offset in its block.
    Word bits = 0;
    /// The block's identity, above an index into Shades.
    std::uint64_t tag = 0;

    static constexpr Value number(std::int64_t number) { return {static_cast<Word>(number), 0}; }
    static constexpr Value unknown(Cause cause) { return {0, 1 + static_cast<Word>(cause)}; }

    [[nodiscard]] bool is_plain() const { return tag == 0; }
    [[nodiscard]] bool is_null() const { return tag == 0 && bits == 0; }
    [[nodiscard]] bool is_address() const { return tag > shade_mask; }
    [[nodiscard]] std::uint64_t block() const { return tag & ~shade_mask; }
    [[nodiscard]] std::uint64_t shade() const { return tag & shade_mask; }
    [[nodiscard]] Value moved(Word bytes) const { return {bits + bytes, tag}; }
    bool operator==(const Value&) const = default;
};

/// What every reading of a disputed number keeps to. It is coarser than an interval, so that a run
/// has few shades.
struct Bounds {
    /// The magnitude of a C `int`. No library is taken to choose the most negative one.
    static constexpr std::uint8_t int_width = 31;

    Signs signs;
    /// The magnitude has at most this many bits.
    std::uint8_t width = int_width;

    /// The bits in which two such numbers can differ.
    [[nodiscard]] Word varying_bits() const {
        return signs.negative && (signs.zero || signs.positive) ? all_bits : (Word{1} << width) - 1;
    }
    bool operator==(const Bounds&) const = default;
};

/// The elements around a disputed address to which it may point instead.
struct Candidates {
    Word stride = 0;
    Word before = 0;
    Word after = 0;

    bool operator==(const Candidates&) const = default;
};

/// The bits of a word that are in doubt. No bit is in both masks.
struct Shade {
    /// A correct compiler may put anything there. They are 0 in the value.
    Word unknown = 0;
    /// The readings of the rules may differ there. The value holds our reading.
    Word disputed = 0;
    std::uint32_t dispute = 0;
    Cause cause = Cause::Unwritten;
    /// These two are about the whole word, so an operation that moves bits must drop them.
    std::optional<Bounds> bounds;
    std::optional<Candidates> candidates;

    [[nodiscard]] Word doubtful() const { return unknown | disputed; }
    bool operator==(const Shade&) const = default;
};

/// The shade of a result, which inherits its explanation from the operands.
Shade blend(Word unknown, Word disputed, const Shade& first, const Shade& second);

/// Gives each distinct shade of a run a small number.
class Shades {
  public:
    Shades();

    /// The shade of a number, or of an address's offset.
    [[nodiscard]] const Shade& of_offset(Value value) const { return shades_[value.shade()]; }
    /// Seen as a number, an address is wholly unknown.
    [[nodiscard]] const Shade& of(Value value) const {
        return of_offset(value.is_address() ? Value::unknown(Cause::Address) : value);
    }
    Value make(Word bits, const Shade& shade) {
        return shade.doubtful() == 0 ? Value{bits, 0} : make_doubtful(bits, shade);
    }
    /// The value with these bits disputed too. Of an address, the whole offset is.
    Value disputed(Value value, Word mask, std::uint32_t dispute);
    /// The bits in which the two may differ.
    [[nodiscard]] Word differing_bits(Value first, Value second) const;

  private:
    struct Hash {
        std::size_t operator()(const Shade& shade) const noexcept;
    };
    Value make_doubtful(Word bits, Shade shade);

    std::vector<Shade> shades_;
    std::unordered_map<Shade, std::uint32_t, Hash> numbers_;
};

}  // namespace pmc::oracle
