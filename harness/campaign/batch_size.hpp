// Chooses how many programs to give a compiler at once. A large batch amortises the fixed cost of a
// call. But some compilers slow down on long files or give up on them, and a failure costs more in
// a large batch. So the size adapts to the recent cost per line of each size.
#pragma once

#include <array>
#include <cstdint>
#include <optional>

namespace pmc::harness {

class BatchSize {
  public:
    /// The measured cost of one batch of `programs()` programs.
    struct Cost {
        std::uint64_t lines = 0;
        /// The time taken to build and run the batch.
        double seconds = 0;
        /// So many programs failed that a smaller batch would have isolated them faster.
        bool had_many_failures = false;
    };

    /// Batches stay below about `most_lines`.
    explicit BatchSize(std::uint64_t most_lines);

    [[nodiscard]] std::uint64_t programs() const { return std::uint64_t{1} << level_; }
    void learn(const Cost& cost);

  private:
    [[nodiscard]] bool may_grow() const;
    [[nodiscard]] std::size_t next_level();

    std::uint64_t most_lines_;
    /// The base-2 logarithm of the current size.
    std::size_t level_;
    std::array<std::optional<double>, 11> seconds_for_a_line_;
    std::uint64_t batches_ = 0;
    std::uint64_t all_programs_ = 0;
    std::uint64_t all_lines_ = 0;
};

}  // namespace pmc::harness
