#include "gen/features/feature_set.hpp"

#include <algorithm>
#include <bit>

namespace pmc::gen {

void FeatureSet::insert(std::string_view name) {
    const auto info = find_feature(name);
    if (info && info->id) {
        insert(*info->id);
    } else {
        unnumbered_.emplace(name);
    }
}

void FeatureSet::insert_all(const FeatureSet& other) {
    for (std::size_t word = 0; word < words_.size(); ++word) words_[word] |= other.words_[word];
    unnumbered_.insert(other.unnumbered_.begin(), other.unnumbered_.end());
}

bool FeatureSet::contains(std::string_view name) const {
    const auto info = find_feature(name);
    return info && info->id ? contains(*info->id) : unnumbered_.contains(name);
}

bool FeatureSet::contains_any(std::initializer_list<Feature> features) const {
    return std::ranges::any_of(features, [&](Feature feature) { return contains(feature); });
}

bool FeatureSet::holds_any(const std::vector<Features>& triggers) const {
    return std::ranges::any_of(triggers, [&](const Features& trigger) {
        return std::ranges::all_of(trigger, [&](const auto& name) { return contains(name); });
    });
}

bool FeatureSet::empty() const {
    return unnumbered_.empty() &&
           std::ranges::all_of(words_, [](std::uint64_t word) { return word == 0; });
}

Features FeatureSet::names() const {
    Features all = unnumbered_;
    for (std::size_t word = 0; word < words_.size(); ++word) {
        for (std::uint64_t left = words_[word]; left != 0; left &= left - 1) {
            const auto bit = static_cast<std::size_t>(std::countr_zero(left));
            all.insert(feature_name(static_cast<FeatureId>(word * word_bits + bit)));
        }
    }
    return all;
}

}  // namespace pmc::gen
