// The oracle's resource limits. A run that exceeds one ends with the outcome `limit`.
#pragma once

#include <cstddef>
#include <cstdint>

namespace pmc::oracle::limits {

inline constexpr std::uint64_t default_fuel = 1'000'000'000;
inline constexpr std::size_t call_depth = 100'000;
/// The total size of the live blocks. Each counts `block_overhead` bytes more than its size.
inline constexpr std::uint64_t memory_bytes = std::uint64_t{256} << 20;
inline constexpr std::uint64_t block_overhead = 64;
/// The size of standard output, and separately of standard error.
inline constexpr std::size_t output_bytes = (std::size_t{16} << 20) - 1;
/// The total size of the input and all files.
inline constexpr std::size_t file_bytes = std::size_t{64} << 20;
inline constexpr std::size_t open_files = 1000;
/// A larger final memory is left out of the observation, and the run keeps its outcome.
inline constexpr std::size_t observed_words = std::size_t{1} << 20;

}  // namespace pmc::oracle::limits
