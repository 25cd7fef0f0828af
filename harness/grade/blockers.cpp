// Decides which failed checks are only blocked by a bug in another graded feature.
//
// The failed checks are visited from the most basic to the least: plain tests before demanding
// ones, and whole programs last. `known` collects the checks that count as having a bug of their
// own. For each spelling that failed, `causes_of` lists the checks in `known` that could explain
// the failure, because the spelling uses a construct that they test. If some spelling has no such
// cause, the check has its own bug and joins `known`. Otherwise its likeliest cause blocks it.
//
// Each check's failures are also sorted by their number of causes, so that bugs.cpp shrinks the
// spelling that other bugs affect least.

#include "harness/grade/blockers.hpp"

#include <algorithm>

namespace pmc::harness::grade {
namespace {

using Causes = std::vector<const FailedCheck*>;

/// A single bug can crash one program and corrupt another's output, so any two run-time failures
/// may be related. A build failure is related only to one with the same error message.
bool may_share_a_cause(const Failure& left, const Failure& right) {
    const bool any_refused =
        left.mismatch.kind == MismatchKind::Build || right.mismatch.kind == MismatchKind::Build;
    return !any_refused || symptom_of(left) == symptom_of(right);
}

/// Returns the checks in `known` that could explain why this spelling failed, the likeliest first.
Causes causes_of(const FailedCheck& failed_check, const FailedSpelling& failed,
                 const Causes& known) {
    Causes causes;
    for (const FailedCheck* cause : known) {
        if (cause->feature != failed_check.feature &&
            may_share_a_cause(cause->failure(), failed.result->failure)) {
            causes.push_back(cause);
        }
    }
    const auto is_used = [&](const FailedCheck* cause) {
        return failed.spelling->uses_any(cause->check->constructs) ||
               cause->failures.front().spelling == failed.spelling;
    };
    const auto unused = std::stable_partition(causes.begin(), causes.end(), is_used);
    // A whole program relies on more than its named constructs, so it keeps the other causes too.
    if (failed_check.feature->origin != SuiteFeature::Origin::Generator)
        causes.erase(unused, causes.end());
    return causes;
}

}  // namespace

void find_blockers(Marking& marking) {
    // A plain test shows a more basic bug than a demanding one, so its failure may explain a
    // demanding test's failure even in an earlier graded feature.
    std::vector<FailedCheck*> failed_checks;
    for (FailedCheck& failed_check : marking.failed_checks) {
        if (failed_check.feature->origin != SuiteFeature::Origin::Teacher)
            failed_checks.push_back(&failed_check);
    }
    std::ranges::stable_sort(failed_checks, {}, [](const FailedCheck* failed_check) {
        return std::pair(failed_check->feature->origin, failed_check->test->demand);
    });
    Causes known;
    for (FailedCheck* failed_check : failed_checks) {
        std::ranges::stable_sort(failed_check->failures, {}, [&](const FailedSpelling& failed) {
            return causes_of(*failed_check, failed, known).size();
        });
        const Causes causes = causes_of(*failed_check, failed_check->failures.front(), known);
        if (causes.empty()) {
            known.push_back(failed_check);
        } else {
            marking.result_of(failed_check->name).block(causes.front()->name);
        }
    }
}

}  // namespace pmc::harness::grade
