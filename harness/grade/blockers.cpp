#include "harness/grade/blockers.hpp"

#include <algorithm>

namespace pmc::harness::grade {
namespace {

using Causes = std::vector<const Lead*>;

/// One bug may crash one program and spoil another's output, but it refuses each in the same words.
bool may_share_a_cause(const Failure& left, const Failure& right) {
    const bool any_refused =
        left.mismatch.kind == MismatchKind::Build || right.mismatch.kind == MismatchKind::Build;
    return !any_refused || symptom_of(left) == symptom_of(right);
}

/// The failed checks that may be why this spelling failed, the likeliest first.
Causes causes_of(const Lead& lead, const FailedSpelling& failed, const Causes& known) {
    Causes causes;
    for (const Lead* cause : known) {
        if (cause->feature != lead.feature &&
            may_share_a_cause(cause->failure(), failed.result->failure)) {
            causes.push_back(cause);
        }
    }
    const auto is_used = [&](const Lead* cause) {
        return failed.spelling->uses_any(cause->check->constructs) ||
               cause->failures.front().spelling == failed.spelling;
    };
    const auto unused = std::stable_partition(causes.begin(), causes.end(), is_used);
    // A whole program uses more than the constructs can name.
    if (lead.feature->origin != SuiteFeature::Origin::Generator) causes.erase(unused, causes.end());
    return causes;
}

}  // namespace

void find_blockers(Marking& marking) {
    // A plain test's failure shows the more basic bug, so it may explain a demanding one anywhere.
    std::vector<Lead*> leads;
    for (Lead& lead : marking.leads) {
        if (lead.feature->origin != SuiteFeature::Origin::Teacher) leads.push_back(&lead);
    }
    std::ranges::stable_sort(leads, {}, [](const Lead* lead) {
        return std::pair(lead->feature->origin, lead->test->demand);
    });
    Causes known;
    for (Lead* lead : leads) {
        std::ranges::stable_sort(lead->failures, {}, [&](const FailedSpelling& failed) {
            return causes_of(*lead, failed, known).size();
        });
        const Causes causes = causes_of(*lead, lead->failures.front(), known);
        if (causes.empty()) {
            known.push_back(lead);
        } else {
            marking.result_of(lead->name).block(causes.front()->name);
        }
    }
}

}  // namespace pmc::harness::grade
