// The oracle's values. A value is a 64-bit number, or an offset into a block of memory.
//
// Each bit is known, unknown or disputed. A bit is unknown if a correct compiler may put anything
// there, as in unwritten memory. It is disputed if two readings of the specification, or two C
// libraries, differ on it. An Uncertainty holds these undefined-bit masks. Most values have none
// and are called plain, so a Value stores only an index into a table of uncertainties.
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

/// A value takes two machine words, so that it is passed in registers. A plain number has the tag
/// 0.
struct Value {
    static constexpr unsigned index_width = 20;
    static constexpr std::uint64_t index_mask = (std::uint64_t{1} << index_width) - 1;

    /// The number, or an address's offset in its block.
    Word bits = 0;
    /// The high bits identify an address's block, and are 0 for a number. The low bits are an index
    /// into the UncertaintyTable.
    std::uint64_t tag = 0;

    static constexpr Value number(std::int64_t number) { return {static_cast<Word>(number), 0}; }
    static constexpr Value unknown(Cause cause) { return {0, 1 + static_cast<Word>(cause)}; }

    [[nodiscard]] bool is_plain() const { return tag == 0; }
    [[nodiscard]] bool is_null() const { return tag == 0 && bits == 0; }
    [[nodiscard]] bool is_address() const { return tag > index_mask; }
    [[nodiscard]] std::uint64_t block() const { return tag & ~index_mask; }
    [[nodiscard]] std::uint64_t uncertainty_index() const { return tag & index_mask; }
    [[nodiscard]] Value moved(Word bytes) const { return {bits + bytes, tag}; }
    bool operator==(const Value&) const = default;
};

/// Copies a value word by word. gcc would copy it as one 16-byte vector, and the processor stalls
/// when it loads that from two recent stores.
[[gnu::always_inline]] inline Value copy_of(const Value& value) { return {value.bits, value.tag}; }

/// The signs and the magnitude that a disputed number can have under any reading. This is coarser
/// than an interval, so that a run has few distinct uncertainties.
struct Bounds {
    /// The bits in the magnitude of a C `int`. We assume that no libc returns INT_MIN.
    static constexpr std::uint8_t int_width = 31;

    Signs signs;
    /// The magnitude has at most this many bits.
    std::uint8_t width = int_width;

    /// The bits in which two numbers within these bounds can differ.
    [[nodiscard]] Word varying_bits() const {
        return signs.negative && (signs.zero || signs.positive) ? all_bits : (Word{1} << width) - 1;
    }
    bool operator==(const Bounds&) const = default;
};

/// The neighbouring elements to which a disputed address, the result of `bsearch`, may point
/// instead.
struct Candidates {
    Word stride = 0;
    Word before = 0;
    Word after = 0;

    bool operator==(const Candidates&) const = default;
};

/// The masks of a word's unknown and disputed bits, with the reason for each. No bit is in both
/// masks.
struct Uncertainty {
    /// A correct compiler may put anything in these bits. They are 0 in Value::bits.
    Word unknown = 0;
    /// The readings may differ in these bits. Value::bits holds our reading.
    Word disputed = 0;
    /// The monitor's number for the dispute that explains `disputed`.
    std::uint32_t dispute = 0;
    Cause cause = Cause::Unwritten;
    /// `bounds` and `candidates` describe the whole word, so an operation that moves bits must drop
    /// them.
    std::optional<Bounds> bounds;
    std::optional<Candidates> candidates;

    [[nodiscard]] Word uncertain_bits() const { return unknown | disputed; }
    bool operator==(const Uncertainty&) const = default;
};

/// Makes the uncertainty of a result from its masks. The cause and the dispute come from the first
/// operand that has one.
Uncertainty derive_uncertainty(Word unknown, Word disputed, const Uncertainty& first,
                               const Uncertainty& second);

/// Interns the uncertainties of a run, so that a Value can refer to one by a small index.
class UncertaintyTable {
  public:
    UncertaintyTable();

    /// The uncertainty of a number, or of an address's offset.
    [[nodiscard]] const Uncertainty& of_offset(Value value) const {
        return entries_[value.uncertainty_index()];
    }
    /// The uncertainty of a value that is used as a number. An address is then wholly unknown.
    [[nodiscard]] const Uncertainty& of(Value value) const {
        return of_offset(value.is_address() ? Value::unknown(Cause::Address) : value);
    }
    Value make(Word bits, const Uncertainty& uncertainty) {
        return uncertainty.uncertain_bits() == 0 ? Value{bits, 0} : intern(bits, uncertainty);
    }
    /// Returns the value with the bits in `mask` disputed too. For an address, the whole offset
    /// becomes disputed.
    Value disputed(Value value, Word mask, std::uint32_t dispute);
    /// The bits in which the two values may differ.
    [[nodiscard]] Word differing_bits(Value first, Value second) const;

  private:
    struct Hash {
        std::size_t operator()(const Uncertainty& uncertainty) const noexcept;
    };
    Value intern(Word bits, Uncertainty uncertainty);

    std::vector<Uncertainty> entries_;
    std::unordered_map<Uncertainty, std::uint32_t, Hash> numbers_;
};

}  // namespace pmc::oracle
