#include "harness/findings/finding.hpp"

namespace pmc::harness {

Finding finding_of(const Failure& failure, corpus::Case stored) {
    const Features bug_signature = failure.trial.program->bug_signature();
    return {.stored = std::move(stored),
            .symptom = symptom_of(failure),
            .bug_signature = bug_signature,
            .trigger = bug_signature};
}

bool same_bug(const Finding& earlier, const Finding& later) {
    if (earlier.stored.backend != later.stored.backend) return false;
    if (earlier.stored.program == later.stored.program) return true;
    if (later.stored.lookalike && earlier.stored.lookalike == later.stored.lookalike) return true;
    const auto is_build = [](const Finding& finding) {
        return finding.symptom.kind == Symptom::Class::Build;
    };
    if (is_build(earlier) != is_build(later)) return false;
    if (earlier.bug_signature == later.bug_signature)
        return !later.bug_signature.empty() || earlier.symptom == later.symptom;
    // The compiler refuses both with the same message, and one only has a few more constructs.
    return is_build(later) && earlier.symptom == later.symptom &&
           (contains_all(later.bug_signature, earlier.bug_signature) ||
            contains_all(earlier.bug_signature, later.bug_signature));
}

}  // namespace pmc::harness
