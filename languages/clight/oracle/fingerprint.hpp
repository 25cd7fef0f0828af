// A 128-bit hash of a machine state. The search remembers these instead of whole states (hash
// compaction).
#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <span>

#include "languages/clight/oracle/value.hpp"

namespace pmc::languages::clight {

/// Among a billion states, the chance that any two have the same fingerprint is under 2^-68.
class Fingerprint {
  public:
    void add(std::uint64_t word) {
        low_ = mixed(low_ ^ word, 0x9E3779B97F4A7C15);
        high_ = mixed(high_ + word, 0xD6E8FEB86659FD93) + low_;
        ++words_;
    }
    void add(const void* node) { add(std::bit_cast<std::uintptr_t>(node)); }
    void add(Value value) {
        add(static_cast<std::uint64_t>(value.kind));
        add(value.bits);
    }
    void add_bytes(std::span<const std::byte> bytes) {
        add(bytes.size());
        for (std::size_t next = 0; next < bytes.size(); next += sizeof(std::uint64_t)) {
            std::uint64_t word = 0;
            std::memcpy(&word, &bytes[next], std::min(sizeof word, bytes.size() - next));
            add(word);
        }
    }

    /// The number of words that were hashed, which measures the size of the state.
    [[nodiscard]] std::uint64_t words() const { return words_; }

    bool operator==(const Fingerprint&) const = default;
    struct Hash {
        std::size_t operator()(const Fingerprint& hash) const noexcept { return hash.high_; }
    };

  private:
    static std::uint64_t mixed(std::uint64_t word, std::uint64_t odd) {
        word = (word ^ word >> 32) * odd;
        return (word ^ word >> 29) * odd;
    }

    std::uint64_t low_ = 1;
    std::uint64_t high_ = 2;
    std::uint64_t words_ = 0;
};

}  // namespace pmc::languages::clight
