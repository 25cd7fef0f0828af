// Swarm testing for the generators of the smaller languages. Each program leaves some productions
// out altogether, so that the others meet more often, and so that a known bug can be steered
// around.
#pragma once

#include <cstddef>
#include <vector>

#include "core/random.hpp"

namespace pmc::languages {

/// The weights with which one program draws the productions for one kind of construct. A production
/// is a member function of the generator.
template <typename Generator, typename Signature>
class SwarmConfiguration {
  public:
    using Make = Signature Generator::*;
    struct Production {
        Make make;
        unsigned weight = 1;
    };

    /// The first production is never left out.
    SwarmConfiguration(Random& random, std::vector<Production> productions)
        : productions_(std::move(productions)) {
        const int chance = random.one_of({40, 70, 100});
        for (Production& production : productions_) {
            if (&production != productions_.data() && !random.percent(chance))
                production.weight = 0;
            total_ += production.weight *= random.between(1U, 3U);
        }
    }

    Make draw(Random& random) const {
        std::size_t left = random.below(total_);
        const Production* production = productions_.data();
        for (; left >= production->weight; ++production) left -= production->weight;
        return production->make;
    }

  private:
    std::vector<Production> productions_;
    std::size_t total_ = 0;
};

/// A random, non-empty subset of the items, in random order.
template <typename T>
std::vector<T> some_of(Random& random, std::vector<T> items) {
    random.shuffle(items);
    items.resize(1 + random.below(items.size()));
    return items;
}

}  // namespace pmc::languages
