// Decides whether a failure is a new bug or a duplicate. Shrinking and generalising are expensive,
// so there are three tests, with the cheapest first:
//
// 1. Before shrinking, a failure is a duplicate if it has a finding's symptom and one of its
//    triggers. The largest matching trigger wins. This test can hide a second bug, so a failure is
//    audited (shrunk anyway) when the count is 4, 8, 16 and so on.
// 2. After shrinking, it is a duplicate if the program has been seen before.
// 3. After generalising, `same_bug` compares its pattern with that of each finding.
//
// A finding takes over the triggers and the symptom of each duplicate, so that the first test
// knows the next one.

#include "harness/findings/deduplicator.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "harness/findings/same_bug.hpp"

namespace pmc::harness {
namespace {

/// If the bug has appeared in a program with the constructs of its trigger, but nested or named in
/// another way, then it does not need that way.
void widen(Triggers& triggers, const Features& before) {
    if (triggers.any_of.empty() || triggers.match(before)) return;
    Features left = triggers.any_of.front();
    std::erase_if(left, [&](const std::string& feature) {
        return is_nesting(feature) && !before.contains(feature);
    });
    if (!left.empty() && contains_all(before, left)) triggers.any_of.push_back(std::move(left));
}

void note_patterns(Finding& known, const Finding& duplicate) {
    constexpr std::size_t most_noted = 3;
    std::vector<std::string> patterns = duplicate.other_patterns;
    if (!share_a_trigger(known, duplicate)) patterns.push_back(duplicate.stored.pattern);
    for (std::string& pattern : patterns) {
        if (known.other_patterns.size() < most_noted && !pattern.empty() &&
            pattern != known.stored.pattern &&
            std::ranges::count(known.other_patterns, pattern) == 0)
            known.other_patterns.push_back(std::move(pattern));
    }
}

}  // namespace

Deduplicator::Match Deduplicator::count_if_known(const UnshrunkFailure& suspect, Audit audit) {
    const std::lock_guard lock(mutex_);
    Finding* best = nullptr;
    std::size_t closest = 0;
    for (Finding& finding : findings_) {
        if (finding.stored.backend != suspect.backend || !finding.has_symptom(suspect.symptom))
            continue;
        for (const Features& trigger : finding.triggers.any_of) {
            if (trigger.size() <= closest || !contains_all(suspect.features, trigger)) continue;
            best = &finding;
            closest = trigger.size();
        }
    }
    if (best == nullptr) return Match::None;
    constexpr std::uint64_t first_audit = 4;
    if (audit == Audit::Sometimes && best->count >= first_audit &&
        std::has_single_bit(best->count) &&
        std::exchange(best->audited_at, best->count) != best->count)
        return Match::ToAudit;
    ++best->count;
    return Match::Counted;
}

Finding* Deduplicator::absorb(const Finding& shrunk) {
    const auto known = std::ranges::find_if(
        findings_, [&](const Finding& earlier) { return same_bug(earlier, shrunk); });
    if (known == findings_.end()) return nullptr;
    known->count += shrunk.count;
    note_patterns(*known, shrunk);
    if (!known->has_symptom(shrunk.symptom)) known->other_symptoms.push_back(shrunk.symptom);
    for (const Features& trigger : shrunk.triggers.any_of) {
        if (!trigger.empty() && !known->triggers.match(trigger))
            known->triggers.any_of.push_back(trigger);
    }
    known->other_programs.push_back(shrunk.stored.program);
    return &*known;
}

bool Deduplicator::count_duplicate(const Finding& shrunk, const Features& before) {
    const std::lock_guard lock(mutex_);
    Finding* const known = absorb(shrunk);
    if (known != nullptr) widen(known->triggers, before);
    return known != nullptr;
}

bool Deduplicator::count_repeat(const Finding& shrunk, const Features& before) {
    const std::lock_guard lock(mutex_);
    const std::string& program = shrunk.stored.program;
    for (Finding& known : findings_) {
        if (known.stored.backend != shrunk.stored.backend ||
            (known.stored.program != program &&
             std::ranges::count(known.other_programs, program) == 0))
            continue;
        ++known.count;
        if (!known.has_symptom(shrunk.symptom)) known.other_symptoms.push_back(shrunk.symptom);
        widen(known.triggers, before);
        return true;
    }
    return false;
}

bool Deduplicator::add(const Finding& finding, const std::function<void()>& store) {
    const std::lock_guard lock(mutex_);
    if (absorb(finding) != nullptr) return false;
    store();
    findings_.push_back(finding);
    return true;
}

void Deduplicator::replace(const Path& file, Finding finished) {
    const std::lock_guard lock(mutex_);
    const auto old = std::ranges::find_if(findings_, [&](const Finding& each) {
        return each.file == file && each.stored.backend == finished.stored.backend;
    });
    if (old == findings_.end()) return;
    finished.count = old->count;
    const auto place = findings_.erase(old);
    if (absorb(finished) == nullptr) findings_.insert(place, std::move(finished));
}

std::vector<Deduplicator::Avoided> Deduplicator::avoided() const {
    const std::lock_guard lock(mutex_);
    std::vector<Avoided> all;
    all.reserve(findings_.size());
    for (const Finding& finding : findings_)
        all.push_back({finding.is_costly(), finding.count, finding.triggers.to_avoid()});
    return all;
}

KnownTriggers Deduplicator::known_triggers(const std::string& backend, const Path& except) const {
    const std::lock_guard lock(mutex_);
    KnownTriggers known;
    for (const Finding& finding : findings_) {
        if (finding.stored.backend != backend || finding.file == except) continue;
        for (const Features& trigger : finding.triggers.any_of) {
            if (!trigger.empty())
                (finding.is_costly() ? known.costly : known.others).push_back(trigger);
        }
    }
    return known;
}

std::vector<Finding> Deduplicator::findings() const {
    const std::lock_guard lock(mutex_);
    return findings_;
}

bool Deduplicator::empty() const {
    const std::lock_guard lock(mutex_);
    return findings_.empty();
}

}  // namespace pmc::harness
