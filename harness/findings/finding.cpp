// Two findings are one bug if their patterns have a trigger in common. That is the case when
// generalising one of them led to the other, by an operator or an operand with the same bug.
//
// If one trigger only contains the other, the larger may be the same bug in a program that could
// not be shrunk further, or a second bug that needs the same construct. Its cures decide: they are
// two bugs if it has a kind of cure that the other lacks, and that leaves the smaller trigger in
// place.

#include "harness/findings/finding.hpp"

#include <algorithm>

namespace pmc::harness {
namespace {

bool has_remedy(const Finding& finding, Remedy::Kind kind) {
    return std::ranges::count(finding.remedies, kind, &Remedy::kind) > 0;
}

/// Whether `general` is the cause of `special`, whose program has more in it.
bool accounts_for(const Finding& general, const Finding& special) {
    if (special.triggers.any_of.empty() || !general.triggers.match(special.triggers.any_of.front()))
        return false;
    // A compiler's message says more than a cure does.
    if (special.symptom.kind == Symptom::Class::Build)
        return general.symptom == special.symptom ||
               std::ranges::count(general.other_symptoms, special.symptom) > 0;
    if (special.stored.pattern.empty()) return false;
    return std::ranges::all_of(special.remedies, [&](const Remedy& remedy) {
        return !general.triggers.match(remedy.features) || has_remedy(general, remedy.kind);
    });
}

}  // namespace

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
    if (later.stored.lookalike && earlier.stored.lookalike == later.stored.lookalike) return true;
    if (earlier.stored.lookalike && later.stored.lookalike) return false;
    const auto is_build = [](const Finding& finding) {
        return finding.symptom.kind == Symptom::Class::Build;
    };
    const auto is_shared = [&](const Features& trigger) {
        return !trigger.empty() && std::ranges::count(earlier.triggers.any_of, trigger) > 0;
    };
    const bool shares_a_trigger = std::ranges::any_of(later.triggers.any_of, is_shared);
    // A compiler that misreads a name or a declaration may refuse one use of it and miscompile
    // another.
    if (is_build(earlier) != is_build(later))
        return shares_a_trigger && has_remedy(later, Remedy::Kind::Respelling);
    if (shares_a_trigger ||
        (!later.stored.pattern.empty() && earlier.stored.pattern == later.stored.pattern))
        return true;
    // A case from the corpus must not take in a broader bug that has appeared since.
    return accounts_for(earlier, later) ||
           (earlier.novelty == later.novelty && accounts_for(later, earlier));
}

}  // namespace pmc::harness
