#pragma once

#include <cstddef>
#include <vector>

#include "core/random.hpp"

namespace pmc::languages {

/// How often one program uses each way to make a construct. Every program leaves some ways out
/// altogether, so that the others meet more often, and a known bug can be steered around.
template <typename Generator, typename Signature>
class SwarmConfiguration {
  public:
    using Make = Signature Generator::*;
    struct Way {
        Make make;
        unsigned weight = 1;
    };

    /// The first way is never left out.
    SwarmConfiguration(Random& random, std::vector<Way> ways) : ways_(std::move(ways)) {
        const int chance = random.one_of({40, 70, 100});
        for (Way& way : ways_) {
            if (&way != ways_.data() && !random.percent(chance)) way.weight = 0;
            total_ += way.weight *= random.between(1U, 3U);
        }
    }

    Make draw(Random& random) const {
        std::size_t left = random.below(total_);
        const Way* way = ways_.data();
        for (; left >= way->weight; ++way) left -= way->weight;
        return way->make;
    }

  private:
    std::vector<Way> ways_;
    std::size_t total_ = 0;
};

/// Some of the items, and at least one.
template <typename T>
std::vector<T> some_of(Random& random, std::vector<T> items) {
    random.shuffle(items);
    items.resize(1 + random.below(items.size()));
    return items;
}

}  // namespace pmc::languages
