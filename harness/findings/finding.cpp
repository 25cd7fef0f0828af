// Two findings are one bug if their patterns have a trigger in common. That is the case when
// generalising one of them led to the other, by an operator or an operand with the same bug.
//
// If one trigger only contains the other, the larger may be the same bug in a program that could
// not be shrunk further, or a second bug that needs the same construct. Its cures decide: if one of
// them keeps the smaller trigger and still passes, the smaller trigger is not the cause.

#include "harness/findings/finding.hpp"

#include <algorithm>

namespace pmc::harness {
namespace {

/// Whether `general` is the cause of `special`, whose program has more in it.
bool accounts_for(const Finding& general, const Finding& special) {
    if (special.triggers.any_of.empty() || !general.triggers.match(special.triggers.any_of.front()))
        return false;
    if (special.symptom.kind == Symptom::Class::Build && general.symptom == special.symptom)
        return true;
    return !special.cures.empty() && std::ranges::none_of(special.cures, [&](const Features& cure) {
        return general.triggers.match(cure);
    });
}

}  // namespace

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
    if (is_build(earlier) != is_build(later)) return false;
    if (!later.stored.pattern.empty() && earlier.stored.pattern == later.stored.pattern)
        return true;
    const auto is_shared = [&](const Features& trigger) {
        return !trigger.empty() && std::ranges::count(earlier.triggers.any_of, trigger) > 0;
    };
    if (std::ranges::any_of(later.triggers.any_of, is_shared)) return true;
    // A case from the corpus must not take in a broader bug that has appeared since.
    return accounts_for(earlier, later) ||
           (earlier.novelty == later.novelty && accounts_for(later, earlier));
}

}  // namespace pmc::harness
