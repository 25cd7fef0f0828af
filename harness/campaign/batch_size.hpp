// Finds out how many programs to give a compiler at once. A call has a fixed cost, which a large
// batch shares out. But some compilers slow down on long files, or give up on them, and a failure
// costs more in a large batch. So the size follows what each size has lately cost for a line.
#pragma once

#include <array>
#include <cstdint>
#include <optional>

namespace pmc::harness {

class BatchSize {
  public:
    /// What a batch of `programs()` came to.
    struct Cost {
        std::uint64_t lines = 0;
        /// Of building and running it.
        double seconds = 0;
        /// So much went wrong that a smaller one would have been quicker to sort out.
        bool spoilt = false;
    };

    /// Batches stay below about `most_lines`.
    explicit BatchSize(std::uint64_t most_lines) : most_lines_(most_lines) {}

    [[nodiscard]] std::uint64_t programs() const { return std::uint64_t{1} << level_; }
    void learn(const Cost& cost);

  private:
    [[nodiscard]] bool may_grow() const;
    [[nodiscard]] std::size_t next_level();

    std::uint64_t most_lines_;
    /// Sizes are powers of two.
    std::size_t level_ = 1;
    std::array<std::optional<double>, 11> seconds_for_a_line_;
    std::uint64_t batches_ = 0;
    std::uint64_t all_programs_ = 0;
    std::uint64_t all_lines_ = 0;
};

}  // namespace pmc::harness
