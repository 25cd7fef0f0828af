// Past these, a run ends as `limit`.
#pragma once

#include <cstddef>
#include <cstdint>

namespace pmc::oracle::limits {

inline constexpr std::uint64_t default_fuel = 1'000'000'000;
inline constexpr std::size_t call_depth = 100'000;
/// Of all live blocks, each with `block_overhead` on top of its size.
inline constexpr std::uint64_t memory_bytes = std::uint64_t{256} << 20;
inline constexpr std::uint64_t block_overhead = 64;
/// Of each of the two output streams.
inline constexpr std::size_t output_bytes = (std::size_t{16} << 20) - 1;
/// Of the input and all files together.
inline constexpr std::size_t file_bytes = std::size_t{64} << 20;
inline constexpr std::size_t open_files = 1000;
/// A larger final memory is left out of the observation, and the run keeps its outcome.
inline constexpr std::size_t observed_words = std::size_t{1} << 20;

}  // namespace pmc::oracle::limits
