// The generators' only source of randomness. The standard distributions differ between libraries,
// so they would not give the same program for a seed everywhere. For the same reason, never draw
// twice in the arguments of one call: compilers evaluate arguments in different orders.
#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <iterator>
#include <utility>

namespace pmc {

/// SplitMix64.
class Random {
  public:
    explicit Random(std::uint64_t seed) : state_(seed) {}
    /// An independent sequence for each number under one seed.
    Random(std::uint64_t seed, std::uint64_t number)
        : state_(Random(Random(seed).next() ^ number).next()) {}

    [[gnu::always_inline]] std::uint64_t next() {
        std::uint64_t mixed = state_ += 0x9E3779B97F4A7C15;
        mixed = (mixed ^ (mixed >> 30)) * 0xBF58476D1CE4E5B9;
        mixed = (mixed ^ (mixed >> 27)) * 0x94D049BB133111EB;
        return mixed ^ (mixed >> 31);
    }

    /// From 0 to `count` - 1, for a count under 2^32.
    std::size_t below(std::size_t count) { return (next() >> 32) * count >> 32; }

    /// Both ends included.
    template <typename Integer>
    Integer between(Integer low, Integer high) {
        const auto width = static_cast<std::uint64_t>(high) - static_cast<std::uint64_t>(low) + 1;
        return static_cast<Integer>(static_cast<std::uint64_t>(low) +
                                    (width == 0 ? next() : next() % width));
    }

    bool percent(int chance) { return static_cast<int>(below(100)) < chance; }

    template <typename Items>
    const auto& pick(const Items& items) {
        return std::data(items)[below(std::size(items))];
    }
    template <typename T>
    T one_of(std::initializer_list<T> items) {
        return pick(items);
    }

    template <typename Items>
    void shuffle(Items& items) {
        for (std::size_t left = items.size(); left > 1; --left) {
            const std::size_t chosen = below(left);
            if (chosen != left - 1) std::swap(items[left - 1], items[chosen]);
        }
    }

  private:
    std::uint64_t state_;
};

}  // namespace pmc
