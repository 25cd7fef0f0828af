// Decides whether a failure is a new bug or a duplicate. Shrinking is expensive, so there are two
// tests, which are the two overloads of `count_duplicate`:
//
// 1. Before shrinking, a failure is a duplicate if it has a finding's symptom and its program
//    contains that finding's trigger. The largest matching trigger wins. This test can hide a
//    second bug, so a failure is audited (shrunk anyway) when the count is 8, 16, 32 and so on.
// 2. After shrinking, `same_bug` compares the failure with each finding. A duplicate with a
//    different signature or symptom is kept as a variant, which the first test then matches too.
//
// A trigger starts as the finding's bug signature, and is narrowed when a duplicate lacks some of
// its features. The campaign steers the generator away from `triggers()`.

#include "harness/findings/deduplicator.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace pmc::harness {

bool Deduplicator::count_duplicate(const UnshrunkFailure& suspect, Audit audit) {
    const std::lock_guard lock(mutex_);
    Finding* best = nullptr;
    std::size_t closest = 0;
    const auto consider = [&](Finding& finding, const Symptom& symptom, const Features& trigger) {
        const bool fits = finding.stored.backend == suspect.backend && symptom == suspect.symptom &&
                          contains_all(suspect.features, trigger);
        if (!fits || (best != nullptr && trigger.size() <= closest)) return;
        best = &finding;
        closest = trigger.size();
    };
    for (Finding& finding : findings_) consider(finding, finding.symptom, finding.trigger);
    for (const Variant& variant : variants_)
        consider(findings_[variant.finding], variant.symptom, variant.bug_signature);
    if (best == nullptr) return false;
    if (audit == Audit::Sometimes && best->count >= 8 && std::has_single_bit(best->count) &&
        std::exchange(best->audited_at, best->count) != best->count) {
        return false;
    }
    ++best->count;
    return true;
}

Finding* Deduplicator::count_if_known(const Finding& shrunk) {
    for (const Variant& variant : variants_) {
        Finding& known = findings_[variant.finding];
        if (known.stored.backend != shrunk.stored.backend || variant.symptom != shrunk.symptom ||
            variant.bug_signature != shrunk.bug_signature)
            continue;
        ++known.count;
        return &known;
    }
    const auto known =
        std::find_if(findings_.begin(), findings_.end(),
                     [&](const Finding& earlier) { return same_bug(earlier, shrunk); });
    if (known == findings_.end()) return nullptr;
    ++known->count;
    if (!shrunk.bug_signature.empty() &&
        (known->symptom != shrunk.symptom || known->bug_signature != shrunk.bug_signature)) {
        variants_.push_back({static_cast<std::size_t>(known - findings_.begin()), shrunk.symptom,
                             shrunk.bug_signature});
    }
    return &*known;
}

bool Deduplicator::count_duplicate(const Finding& shrunk, const Features& before) {
    const std::lock_guard lock(mutex_);
    Finding* const known = count_if_known(shrunk);
    if (known == nullptr) return false;
    // Keep only the features that this program had too. If the bug appeared without a feature, then
    // avoiding that feature does not avoid the bug.
    Features narrowed = known->trigger;
    std::erase_if(narrowed, [&](const std::string& feature) { return !before.contains(feature); });
    if (!narrowed.empty()) known->trigger = std::move(narrowed);
    return true;
}

bool Deduplicator::add(const Finding& finding, const std::function<void()>& store) {
    const std::lock_guard lock(mutex_);
    if (count_if_known(finding) != nullptr) return false;
    store();
    findings_.push_back(finding);
    return true;
}

std::vector<Features> Deduplicator::triggers() const {
    const std::lock_guard lock(mutex_);
    std::vector<Features> triggers;
    for (const Finding& finding : findings_) {
        if (!finding.trigger.empty()) triggers.push_back(finding.trigger);
    }
    for (const Variant& variant : variants_) {
        if (!contains_all(variant.bug_signature, findings_[variant.finding].trigger))
            triggers.push_back(variant.bug_signature);
    }
    return triggers;
}

Features Deduplicator::single_feature_triggers(const std::string& backend) const {
    const std::lock_guard lock(mutex_);
    Features features;
    for (const Finding& finding : findings_) {
        if (finding.stored.backend == backend && finding.bug_signature.size() == 1)
            features.insert(*finding.bug_signature.begin());
    }
    return features;
}

std::vector<Finding> Deduplicator::findings() const {
    const std::lock_guard lock(mutex_);
    return findings_;
}

}  // namespace pmc::harness
