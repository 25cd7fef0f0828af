#include "harness/ledger.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace pmc::harness {

bool Ledger::count_repeat(const Suspect& suspect, Audit audit) {
    const std::lock_guard lock(mutex_);
    Finding* best = nullptr;
    for (Finding& finding : findings_) {
        const bool fits = finding.stored.backend == suspect.backend &&
                          finding.symptom == suspect.symptom &&
                          contains_all(suspect.traits, finding.trigger);
        if (fits && (best == nullptr || finding.trigger.size() > best->trigger.size()))
            best = &finding;
    }
    if (best == nullptr) return false;
    if (audit == Audit::Sometimes && best->count >= 8 && std::has_single_bit(best->count) &&
        std::exchange(best->audited_at, best->count) != best->count) {
        return false;
    }
    ++best->count;
    return true;
}

Finding* Ledger::find_same(const Finding& finding) {
    const auto found =
        std::find_if(findings_.begin(), findings_.end(),
                     [&](const Finding& earlier) { return same_bug(earlier, finding); });
    return found == findings_.end() ? nullptr : &*found;
}

bool Ledger::count_repeat(const Finding& shrunk, const Traits& before) {
    const std::lock_guard lock(mutex_);
    Finding* const known = find_same(shrunk);
    if (known == nullptr) return false;
    ++known->count;
    // The bug showed without a part of its trigger, so avoiding that part is not enough.
    Traits narrowed = known->trigger;
    std::erase_if(narrowed, [&](const std::string& trait) { return !before.contains(trait); });
    if (!narrowed.empty()) known->trigger = std::move(narrowed);
    return true;
}

bool Ledger::add(const Finding& finding, const std::function<void()>& store) {
    const std::lock_guard lock(mutex_);
    if (Finding* const known = find_same(finding)) {
        ++known->count;
        return false;
    }
    store();
    findings_.push_back(finding);
    return true;
}

std::vector<Traits> Ledger::triggers() const {
    const std::lock_guard lock(mutex_);
    std::vector<Traits> triggers;
    for (const Finding& finding : findings_) {
        if (!finding.trigger.empty()) triggers.push_back(finding.trigger);
    }
    return triggers;
}

Traits Ledger::lone_triggers(const std::string& backend) const {
    const std::lock_guard lock(mutex_);
    Traits traits;
    for (const Finding& finding : findings_) {
        if (finding.stored.backend == backend && finding.essence.size() == 1)
            traits.insert(*finding.essence.begin());
    }
    return traits;
}

std::vector<Finding> Ledger::findings() const {
    const std::lock_guard lock(mutex_);
    return findings_;
}

}  // namespace pmc::harness
