#include "gen/features/avoidance.hpp"

#include <algorithm>

namespace pmc::gen {
namespace {

struct Choices {
    Breadth breadth = Breadth::Essential;
    std::vector<std::string_view> features;
};

bool has_finer(const Features& trigger, std::string_view coarse) {
    return std::ranges::any_of(trigger, [&](const std::string& name) {
        const auto info = find_feature(name);
        return info && info->coarse && feature_name(*info->coarse) == coarse;
    });
}

/// Of several counts of one thing, only the highest is a choice. A coarse feature gives way to its
/// fine ones.
Choices narrowest_of(const Features& trigger) {
    Choices narrowest;
    for (const std::string& name : trigger) {
        const auto info = find_feature(name);
        if (info && info->narrower && trigger.contains(feature_name(*info->narrower))) continue;
        if (has_finer(trigger, name)) continue;
        // No program has an unknown feature, so it costs nothing to avoid.
        const Breadth breadth = info ? info->breadth : Breadth::Narrow;
        if (breadth < narrowest.breadth) narrowest = {breadth};
        if (breadth == narrowest.breadth) narrowest.features.push_back(name);
    }
    return narrowest;
}

}  // namespace

std::vector<Features> avoidable_triggers(const std::vector<Features>& triggers) {
    std::vector<Features> avoidable;
    for (const Features& trigger : triggers) {
        if (narrowest_of(trigger).breadth != Breadth::Essential) avoidable.push_back(trigger);
    }
    return avoidable;
}

FeatureSet features_to_avoid(Random& random, const std::vector<Features>& triggers) {
    // The triggers with the fewest features go first, since their choice may serve for others too.
    std::vector<const Features*> ordered;
    ordered.reserve(triggers.size());
    for (const Features& trigger : triggers) ordered.push_back(&trigger);
    std::ranges::stable_sort(ordered, {}, [](const Features* trigger) { return trigger->size(); });

    FeatureSet avoided;
    for (const Features* trigger : ordered) {
        if (std::ranges::any_of(*trigger, [&](const auto& name) { return avoided.contains(name); }))
            continue;
        const Choices choices = narrowest_of(*trigger);
        if (choices.breadth != Breadth::Essential) avoided.insert(random.pick(choices.features));
    }
    return avoided;
}

}  // namespace pmc::gen
