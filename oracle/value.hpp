// A word as the oracle knows it: a number, an address, or a number of which some bits are in doubt.
#pragma once

#include <cstddef>
#include <cstdint>
#include <unordered_map>
#include <vector>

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
};

/// The bits of a word that are in doubt. No bit is in both masks.
struct Shade {
    /// A correct compiler may put anything there. They are 0 in the value.
    Word unknown = 0;
    /// The readings of the rules may differ there. The value holds our reading.
    Word disputed = 0;
    std::uint32_t dispute = 0;
    Cause cause = Cause::Unwritten;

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

  private:
    struct Hash {
        std::size_t operator()(const Shade& shade) const noexcept;
    };
    Value make_doubtful(Word bits, Shade shade);

    std::vector<Shade> shades_;
    std::unordered_map<Shade, std::uint32_t, Hash> numbers_;
};

}  // namespace pmc::oracle
