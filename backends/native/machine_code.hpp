// The machine code of single instructions.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "backends/native/code.hpp"

namespace pmc::backends::native {

/// Whether the operand is a place in the image, which an instruction reaches relative to %rip.
constexpr bool is_relative(const Operand& operand) { return operand.kind >= Operand::Kind::Label; }

struct MachineCode {
    std::array<char, 16> bytes{};
    /// Zero if the processor has no such instruction.
    std::uint8_t size = 0;
    /// Where the 32-bit distance to a relative operand stands. The caller fills it in. Zero if the
    /// instruction has none.
    std::uint8_t distance_at = 0;
};

/// Most instructions of a program were in the programs before it too, and looking one up is several
/// times faster than encoding it.
class MachineCodeCache {
  public:
    /// The result is valid until the next call.
    const MachineCode& of(const Instruction& instruction) {
        const Key key = key_of(instruction);
        const std::uint64_t hash =
            (key.shape + (key.target + 8191 * key.source) * multiplier) * multiplier;
        Entry& entry = entries_[hash >> (64 - index_bits)];
        if (entry.key != key) [[unlikely]]
            entry = {key, encoded(instruction)};
        return entry.code;
    }

  private:
    struct Key {
        std::uint64_t shape = ~std::uint64_t{0};
        std::uint64_t target = 0;
        std::uint64_t source = 0;
        bool operator==(const Key&) const = default;
    };
    struct Entry {
        Key key;
        MachineCode code;
    };
    static constexpr unsigned index_bits = 11;
    static constexpr std::uint64_t multiplier = 0x9E3779B97F4A7C15;

    static Key key_of(const Instruction& instruction) {
        const auto shape = [](const Operand& of) { return std::uint64_t{of.shape()}; };
        const auto value = [](const Operand& of) {
            return static_cast<std::uint64_t>(of.value) & (is_relative(of) ? 0 : ~std::uint64_t{0});
        };
        const std::uint64_t operation = static_cast<std::uint64_t>(instruction.op) |
                                        static_cast<std::uint64_t>(instruction.width) << 8 |
                                        static_cast<std::uint64_t>(instruction.condition) << 12;
        return {operation | shape(instruction.target) << 16 | shape(instruction.source) << 40,
                value(instruction.target), value(instruction.source)};
    }
    static MachineCode encoded(const Instruction& instruction);

    std::vector<Entry> entries_{std::size_t{1} << index_bits};
};

}  // namespace pmc::backends::native
