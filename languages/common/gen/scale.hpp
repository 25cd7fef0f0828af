// How the generators of the smaller languages follow `Recipe::size`.
#pragma once

#include "core/recipe.hpp"

namespace pmc::languages {

/// Shrinks a generator's counts of statements and functions to a recipe's size.
class Scale {
  public:
    explicit Scale(int size) : size_(size) {}

    /// Rounds down, for what a program can do without.
    [[nodiscard]] int optional(int count) const { return count * size_ / Recipe::full_size; }
    /// Rounds up, so that one stays one.
    [[nodiscard]] int needed(int count) const {
        return (count * size_ + Recipe::full_size - 1) / Recipe::full_size;
    }

  private:
    int size_;
};

}  // namespace pmc::languages
