// A set of features that is quick to fill and to search.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <string_view>
#include <vector>

#include "core/program.hpp"
#include "gen/features/feature_table.hpp"

namespace pmc::gen {

class FeatureSet {
  public:
    void insert(FeatureId id) { words_[word_of(id)] |= bit_of(id); }
    void insert(Feature feature) { insert(id_of(feature)); }
    void insert(std::string_view name);
    void insert_all(const FeatureSet& other);

    [[nodiscard]] bool contains(FeatureId id) const {
        return (words_[word_of(id)] & bit_of(id)) != 0;
    }
    [[nodiscard]] bool contains(Feature feature) const { return contains(id_of(feature)); }
    [[nodiscard]] bool contains(std::string_view name) const;
    [[nodiscard]] bool contains_any(std::initializer_list<Feature> features) const;
    /// Whether the set has all the features of at least one trigger.
    [[nodiscard]] bool holds_any(const std::vector<Features>& triggers) const;

    [[nodiscard]] bool empty() const;
    [[nodiscard]] Features names() const;

  private:
    static constexpr std::size_t word_bits = 64;
    static std::size_t word_of(FeatureId id) { return static_cast<std::size_t>(id) / word_bits; }
    static std::uint64_t bit_of(FeatureId id) {
        return std::uint64_t{1} << static_cast<std::size_t>(id) % word_bits;
    }

    std::array<std::uint64_t, feature_id_bound / word_bits> words_{};
    Features unnumbered_;
};

/// Inserts every cumulative feature that this count reaches.
template <typename Set>
void insert_counts(Set& features, Counted counted, std::size_t count) {
    for (std::size_t reached = least_count; reached <= std::min(count, greatest_count); ++reached)
        features.insert(count_feature(counted, reached));
}

}  // namespace pmc::gen
