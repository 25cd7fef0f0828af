// Marks the suite one graded feature at a time. Start reading at `mark`, at the end of the file.
//
// For each graded feature, `run_feature_in_batches` first runs the tests of all its checks in
// batches. A correct compiler passes nearly everything there. Then a CheckMarker for each check
// deals with the tests that are left. `decide` batches them again, and hands any test that went
// wrong to `try_spellings`, which runs its spellings alone until one passes. If none passes and the
// referee agrees with the oracle, the check fails, and its other tests are skipped.
//
// `History` carries what earlier graded features showed: the spelling that avoids the compiler's
// broken constructs, and the constructs that hang it. Finally, `find_blockers` changes the failures
// that another check explains to "blocked".

#include "harness/grade/marking.hpp"

#include <algorithm>
#include <map>
#include <mutex>

#include "harness/grade/blockers.hpp"
#include "support/parallel.hpp"

namespace pmc::harness::grade {
namespace {

using BatchResult = TestRunner::BatchResult;
using Tests = std::vector<const SuiteTest*>;

/// Each build that hangs costs a long wait. After this many in one test, the test's other spellings
/// are skipped.
constexpr std::size_t most_hangs_in_a_test = 2;
/// After this many hung builds in all, spellings that use a construct known to hang are skipped.
constexpr std::size_t most_hangs = 8;

/// What marking has learnt from the graded features so far.
struct History {
    /// The constructs of the checks that failed.
    Features broken;
    /// The checks in which the compiler hung.
    std::vector<FailedCheck> hanging;
    /// The number of the last spelling that passed where another had failed.
    std::size_t fallback_spelling = 0;

    /// Returns a check that hung on a construct that the spelling uses, or null.
    [[nodiscard]] const FailedCheck* hang_in(const Spelling& spelling) const {
        const auto found = std::ranges::find_if(hanging, [&](const FailedCheck& failed_check) {
            return spelling.uses_any(failed_check.check->constructs);
        });
        return found == hanging.end() ? nullptr : &*found;
    }
};

/// Decides the status of one check.
class CheckMarker {
  public:
    CheckMarker(const SuiteFeature& feature, const SuiteCheck& check, TestRunner& runner,
                const History& history, MarkingOptions::Author author)
        : result{check.name, check.description},
          feature_(feature),
          check_(check),
          runner_(runner),
          history_(history) {
        for (const SuiteTest& test : check.tests) {
            if (test.waived) continue;
            const auto excuse = runner.backend().excuse(test.first().trial);
            if (!excuse) {
                pending_.push_back(&test);
            } else if (author == MarkingOptions::Author::Student && !is_unportable(test)) {
                result.obstacle = *excuse;
            }
        }
        is_empty_ = pending_.empty();
    }

    /// Returns the likeliest spelling of each pending test that may run in a batch, in order.
    [[nodiscard]] std::vector<const Spelling*> batchable() const {
        std::vector<const Spelling*> spellings;
        for (const SuiteTest* test : pending_) {
            const Spelling& spelling = likeliest(*test);
            if (test->batching == Check::Batching::Batched && !runner_.has_passed(spelling) &&
                history_.hang_in(spelling) == nullptr) {
                spellings.push_back(&spelling);
            }
        }
        return spellings;
    }

    [[nodiscard]] const SuiteTest* first_suspect() const {
        const auto found = std::ranges::find_if(
            pending_, [&](const SuiteTest* test) { return runner_.is_suspect(likeliest(*test)); });
        return found == pending_.end() ? nullptr : *found;
    }

    /// Runs the pending tests until all have passed or one has failed, and sets `result`.
    void decide() {
        std::size_t most_programs = SIZE_MAX;
        while (drop_passed(), !pending_.empty() && !failed_check && !result.blocker) {
            const SuiteTest* const suspect = first_suspect();
            std::vector<const Spelling*> batch = batchable();
            batch.resize(std::min(most_programs, runner_.count_fitting(batch)));
            if (suspect != nullptr || batch.size() < 2) {
                const auto earlier = fallback_spelling;
                try_spellings(suspect != nullptr ? *suspect : *pending_.front());
                if (fallback_spelling != earlier) most_programs = SIZE_MAX;
                continue;
            }
            // One program that does not build breaks its batch. Use smaller batches to isolate it.
            const BatchResult outcome = runner_.run_together(batch);
            if (outcome == BatchResult::Unbuilt) most_programs = batch.size() / 4;
            if (outcome == BatchResult::Hung) most_programs = 1;
        }
        if (failed_check) result.obstacle.clear();
        result.status = failed_check                                 ? CheckStatus::Failed
                        : result.blocker || !result.obstacle.empty() ? CheckStatus::Blocked
                        : is_empty_                                  ? CheckStatus::Waived
                                                                     : CheckStatus::Passed;
    }

    [[nodiscard]] const SuiteCheck& check() const { return check_; }

    CheckResult result;
    std::optional<FailedCheck> failed_check;
    /// The number of the last spelling that passed where another had failed.
    std::optional<std::size_t> fallback_spelling;

  private:
    /// Whether an excused test is a teacher's program that no external compiler has to get right.
    /// It is not if the excuse comes from a program feature that this compiler lacks.
    [[nodiscard]] bool is_unportable(const SuiteTest& test) const {
        const Features program_features = test.first().trial.program->features();
        return feature_.origin == SuiteFeature::Origin::Teacher &&
               std::ranges::none_of(
                   runner_.backend().capabilities().unsupported,
                   [&](const Features& lacked) { return contains_all(program_features, lacked); });
    }

    /// Returns the number of the spelling that is most likely to pass, which is tried first.
    [[nodiscard]] std::size_t likeliest_number(const SuiteTest& test) const {
        if (test.only_spelling) return *test.only_spelling;
        if (runner_.has_passed(test.first())) return 0;
        const std::size_t number = fallback_spelling.value_or(
            test.first().uses_any(history_.broken) ? history_.fallback_spelling : 0);
        return number < test.spellings->count() && test.spellings->at(number) != nullptr ? number
                                                                                         : 0;
    }

    [[nodiscard]] const Spelling& likeliest(const SuiteTest& test) const {
        return *test.spellings->at(likeliest_number(test));
    }

    void drop_passed() {
        const auto passed = [&](const SuiteTest* test) {
            return runner_.has_passed(likeliest(*test));
        };
        if (std::erase_if(pending_, passed) > 0) result.ever_right = true;
    }

    /// Runs the test's spellings alone until one passes. Fails the check if they go wrong.
    void try_spellings(const SuiteTest& test) {
        std::erase(pending_, &test);
        std::vector<std::size_t> numbers = test.spelling_numbers();
        const auto first = std::ranges::find(numbers, likeliest_number(test));
        std::rotate(numbers.begin(), first, first + 1);
        std::map<std::size_t, FailedSpelling> failures;
        auto retry = TestRunner::Retry::Long;
        std::size_t hangs = 0;
        const FailedCheck* avoided = nullptr;
        for (const std::size_t number : numbers) {
            const Spelling* const spelling = test.spellings->at(number);
            if (spelling == nullptr || hangs == most_hangs_in_a_test) continue;
            const FailedCheck* const hang = history_.hang_in(*spelling);
            if (hang != nullptr && runner_.hung_builds() >= most_hangs) {
                avoided = hang;
                continue;
            }
            const TestRunner::Result& outcome = runner_.run_alone(*spelling, retry);
            if (std::holds_alternative<TestRunner::Passed>(outcome)) {
                if (number != numbers.front()) fallback_spelling = number;
                result.ever_right = true;
                return;
            }
            const auto* failed = std::get_if<TestRunner::Failed>(&outcome);
            if (failed == nullptr) continue;
            failures[number] = {spelling, failed};
            hangs += failed->hung ? 1U : 0U;
            if (failed->failure.mismatch.kind == MismatchKind::Timeout)
                retry = TestRunner::Retry::Short;
        }
        if (failures.empty() && avoided != nullptr) result.blocker = avoided->name;
        if (!failures.empty()) fail(test, failures);
    }

    void fail(const SuiteTest& test, const std::map<std::size_t, FailedSpelling>& failures) {
        FailedCheck found{{feature_.name, check_.name}, &feature_, &check_, &test};
        for (const auto& entry : failures) found.failures.push_back(entry.second);
        // If the referee disagrees with the oracle, the test does not count against the compiler.
        if (!runner_.referee_confirms(found.failure())) return;
        found.repeats =
            found.hangs() || runner_.repeats(*found.failures.front().spelling, found.failure());
        failed_check = std::move(found);
    }

    const SuiteFeature& feature_;
    const SuiteCheck& check_;
    TestRunner& runner_;
    const History& history_;
    /// The tests that have not passed yet.
    Tests pending_;
    bool is_empty_ = false;
};

/// Runs the tests of all checks of a graded feature in shared batches. A correct compiler needs no
/// other run of these tests.
void run_feature_in_batches(const std::vector<CheckMarker>& checks, TestRunner& runner,
                            std::size_t jobs) {
    if (runner.batch_lines() == 0) return;
    std::vector<const Spelling*> all;
    for (const CheckMarker& check : checks) {
        if (check.check().name == first_spelling_check) continue;
        std::ranges::copy(check.batchable(), std::back_inserter(all));
    }
    std::mutex mutex;
    std::span<const Spelling* const> rest(all);
    const auto next_batch = [&] {
        const std::lock_guard lock(mutex);
        const auto batch = rest.first(runner.count_fitting(rest));
        rest = rest.subspan(batch.size());
        return batch;
    };
    for_each_in_parallel(jobs, jobs, [&](std::size_t /*job*/) {
        for (auto batch = next_batch(); !batch.empty(); batch = next_batch()) {
            if (runner.run_together(batch) == BatchResult::Hung) return;
        }
    });
}

}  // namespace

CheckResult& Marking::result_of(const CheckName& name) {
    auto& checks = std::ranges::find(features, name.feature, &FeatureResult::name)->checks;
    return *std::ranges::find(checks, name.check, &CheckResult::name);
}

Marking mark(const Suite& suite, TestRunner& runner, const MarkingOptions& options) {
    Marking marking{suite.blank_results()};
    History history;
    for (const SuiteFeature& feature : suite.features) {
        std::vector<CheckMarker> checks;
        checks.reserve(feature.checks.size());
        for (const SuiteCheck& check : feature.checks)
            checks.emplace_back(feature, check, runner, history, options.author);
        run_feature_in_batches(checks, runner, options.jobs);
        for_each_in_parallel(checks.size(), options.jobs,
                             [&](std::size_t index) { checks[index].decide(); });
        for (const CheckMarker& check : checks) {
            marking.result_of({feature.name, check.result.name}) = check.result;
            history.fallback_spelling = check.fallback_spelling.value_or(history.fallback_spelling);
            if (!check.failed_check) continue;
            marking.failed_checks.push_back(*check.failed_check);
            const Features& constructs = check.check().constructs;
            history.broken.insert(constructs.begin(), constructs.end());
            if (check.failed_check->hangs()) history.hanging.push_back(*check.failed_check);
        }
        options.on_feature_done();
    }
    find_blockers(marking);
    return marking;
}

}  // namespace pmc::harness::grade
