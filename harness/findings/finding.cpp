// Two findings are one bug if their patterns have a trigger in common. That is the case when
// generalising one of them led to the other, by an operator or an operand with the same bug.
//
// If one trigger only contains the other, the larger may be the same bug in a program that could
// not be shrunk further, or a second bug that needs the same construct. The cures decide: they are
// two bugs if the larger has a kind of cure that the other lacks, and that leaves the smaller
// trigger in place.
//
// Only a bug's own triggers are compared with a case from the corpus. Otherwise that case would
// take in a broader bug that has appeared since, and a nightly job would not report it as new.

#include "harness/findings/finding.hpp"

#include <algorithm>

namespace pmc::harness {
namespace {

bool is_refused(const Finding& finding) { return finding.symptom.kind == Symptom::Class::Build; }

bool has_remedy(const Finding& finding, Remedy::Kind kind) {
    return std::ranges::count(finding.remedies, kind, &Remedy::kind) > 0;
}

bool share_one(const std::vector<Features>& triggers, const std::vector<Features>& others) {
    return std::ranges::any_of(triggers, [&](const Features& trigger) {
        return !trigger.empty() && std::ranges::count(others, trigger) > 0;
    });
}

/// Whether `general`, with these triggers, is the cause of `special`, whose program has more in it.
bool accounts_for(const Finding& general, const Triggers& triggers, const Finding& special) {
    if (special.triggers.any_of.empty() || !triggers.match(special.triggers.any_of.front()))
        return false;
    // A compiler's message says more than a cure does.
    if (is_refused(special)) return general.has_symptom(special.symptom);
    if (special.stored.pattern.empty()) return false;
    return std::ranges::all_of(special.remedies, [&](const Remedy& remedy) {
        return !triggers.match(remedy.features) || has_remedy(general, remedy.kind);
    });
}

/// A bug that needs certain values is shown by any construct that gives one. So this compares the
/// triggers without the features that only give a value, and allows for one other construct.
bool differs_in_its_values(const Finding& general, const Finding& special) {
    if (general.triggers.incidental.empty()) return false;
    const Triggers core{general.triggers.to_avoid()};
    const std::vector<Features> other = special.triggers.to_avoid();
    if (other.empty() || !accounts_for(general, core, special)) return false;
    const auto is_extra = [&](const std::string& feature) {
        return !is_nesting(feature) && !core.any_of.front().contains(feature);
    };
    return std::ranges::count_if(other.front(), is_extra) <= 1;
}

/// Whether the compiler gives one message for both, and most of what they need is the same.
bool are_refused_alike(const Finding& one, const Finding& other) {
    if (!is_refused(one) || !one.has_symptom(other.symptom) || one.triggers.any_of.empty() ||
        other.triggers.any_of.empty())
        return false;
    const Features& first = one.triggers.any_of.front();
    const Features& second = other.triggers.any_of.front();
    const auto shared = std::ranges::count_if(
        first, [&](const std::string& feature) { return second.contains(feature); });
    return 2 * static_cast<std::size_t>(shared) > std::max(first.size(), second.size());
}

/// Whether both have the same constructs and are cured by another value, as with two escapes in a
/// string.
bool differ_in_kind_of_value(const Finding& one, const Finding& other) {
    const auto constructs = [](const Finding& finding) {
        Features plain = has_remedy(finding, Remedy::Kind::OtherValue)
                             ? finding.triggers.any_of.front()
                             : Features();
        std::erase_if(plain, is_nesting);
        return plain;
    };
    return !constructs(one).empty() && constructs(one) == constructs(other);
}

/// Whether both pass once the same kind of expression is no longer used for its value.
bool lose_the_same_value(const Finding& one, const Finding& other) {
    const auto cured_features = [](const Finding& finding) {
        const auto remedy =
            std::ranges::find(finding.remedies, Remedy::Kind::UnusedValue, &Remedy::kind);
        Features gone =
            remedy != finding.remedies.end() ? finding.triggers.any_of.front() : Features();
        std::erase_if(gone, [&](const std::string& feature) {
            return is_nesting(feature) || remedy->features.contains(feature);
        });
        return gone;
    };
    return !cured_features(one).empty() && cured_features(one) == cured_features(other);
}

}  // namespace

corpus::Case Finding::as_filed() const {
    corpus::Case filed = stored;
    if (is_pattern_apart) filed.pattern.clear();
    return filed;
}

bool Finding::has_symptom(const Symptom& other) const {
    return symptom == other || std::ranges::count(other_symptoms, other) > 0;
}

bool Finding::is_costly() const {
    const auto is_build = [](const Symptom& other) { return other.kind == Symptom::Class::Build; };
    return symptom.is_costly() || std::ranges::any_of(other_symptoms, is_build);
}

Finding finding_of(const Failure& failure, corpus::Case stored) {
    return {.stored = std::move(stored),
            .symptom = symptom_of(failure),
            .triggers = unproven_triggers(*failure.trial.program)};
}

bool same_bug(const Finding& earlier, const Finding& later) {
    if (earlier.stored.backend != later.stored.backend) return false;
    if (earlier.stored.program == later.stored.program) return true;
    if (earlier.stored.lookalike && later.stored.lookalike)
        return earlier.stored.lookalike == later.stored.lookalike;
    const bool shares_a_trigger = share_one(earlier.triggers.any_of, later.triggers.any_of);
    // A compiler that misreads a name or a declaration may refuse one use of it and miscompile
    // another.
    if (is_refused(earlier) != is_refused(later)) {
        return shares_a_trigger && (has_remedy(later, Remedy::Kind::Respelling) ||
                                    has_remedy(later, Remedy::Kind::Unhiding));
    }
    if (shares_a_trigger || accounts_for(earlier, earlier.triggers, later)) return true;
    if (!later.stored.pattern.empty() && earlier.stored.pattern == later.stored.pattern)
        return true;
    if (are_refused_alike(earlier, later)) return true;
    if (earlier.novelty != later.novelty) return false;
    const bool both_hide_a_name = !is_refused(later) &&
                                  has_remedy(earlier, Remedy::Kind::Unhiding) &&
                                  has_remedy(later, Remedy::Kind::Unhiding);
    return both_hide_a_name || differ_in_kind_of_value(earlier, later) ||
           lose_the_same_value(earlier, later) || accounts_for(later, later.triggers, earlier) ||
           differs_in_its_values(earlier, later) || differs_in_its_values(later, earlier);
}

}  // namespace pmc::harness
