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

/// A compiler that hangs costs a long wait each time, so these two bound the time that it takes.
constexpr std::size_t most_hangs_in_a_test = 2;
constexpr std::size_t most_hangs = 8;

/// What the features so far have shown.
struct History {
    /// The constructs of the checks that failed.
    Features broken;
    /// The checks in which the compiler hung.
    std::vector<Lead> hanging;
    /// The number of the last spelling that passed where another had failed.
    std::size_t rescuer = 0;

    [[nodiscard]] const Lead* hang_in(const Spelling& spelling) const {
        const auto found = std::ranges::find_if(
            hanging, [&](const Lead& lead) { return spelling.uses_any(lead.check->constructs); });
        return found == hanging.end() ? nullptr : &*found;
    }
};

/// Decides one check.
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
                open_.push_back(&test);
            } else if (author == MarkingOptions::Author::Student && !is_unfair(test)) {
                result.obstacle = *excuse;
            }
        }
        is_empty_ = open_.empty();
    }

    /// The spellings that may go into a batch, in the tests' order.
    [[nodiscard]] std::vector<const Spelling*> batchable() const {
        std::vector<const Spelling*> spellings;
        for (const SuiteTest* test : open_) {
            const Spelling& spelling = likeliest(*test);
            if (test->company == Check::Company::Batched && !runner_.has_passed(spelling) &&
                history_.hang_in(spelling) == nullptr) {
                spellings.push_back(&spelling);
            }
        }
        return spellings;
    }

    [[nodiscard]] const SuiteTest* first_suspect() const {
        const auto found = std::ranges::find_if(
            open_, [&](const SuiteTest* test) { return runner_.is_suspect(likeliest(*test)); });
        return found == open_.end() ? nullptr : *found;
    }

    void settle() {
        std::size_t most_programs = SIZE_MAX;
        while (drop_passed(), !open_.empty() && !lead && !result.blocker) {
            const SuiteTest* const suspect = first_suspect();
            std::vector<const Spelling*> batch = batchable();
            batch.resize(std::min(most_programs, runner_.fitting(batch)));
            if (suspect != nullptr || batch.size() < 2) {
                const auto earlier = rescuer;
                judge(suspect != nullptr ? *suspect : *open_.front());
                if (rescuer != earlier) most_programs = SIZE_MAX;
                continue;
            }
            // One program that does not build spoils its batch, so smaller ones close in on it.
            const BatchResult outcome = runner_.run_together(batch);
            if (outcome == BatchResult::Unbuilt) most_programs = batch.size() / 4;
            if (outcome == BatchResult::Hung) most_programs = 1;
        }
        if (lead) result.obstacle.clear();
        result.status = lead                                         ? CheckStatus::Failed
                        : result.blocker || !result.obstacle.empty() ? CheckStatus::Blocked
                        : is_empty_                                  ? CheckStatus::Waived
                                                                     : CheckStatus::Passed;
    }

    [[nodiscard]] const SuiteCheck& check() const { return check_; }

    CheckResult result;
    std::optional<Lead> lead;
    std::optional<std::size_t> rescuer;

  private:
    /// A teacher's program may be one that no outside compiler can be held to.
    [[nodiscard]] bool is_unfair(const SuiteTest& test) const {
        const Features features = test.first().trial.program->features();
        return feature_.origin == SuiteFeature::Origin::Teacher &&
               std::ranges::none_of(
                   runner_.backend().capabilities().unsupported,
                   [&](const Features& spot) { return contains_all(features, spot); });
    }

    [[nodiscard]] std::size_t likeliest_number(const SuiteTest& test) const {
        if (test.only_spelling) return *test.only_spelling;
        if (runner_.has_passed(test.first())) return 0;
        const std::size_t number =
            rescuer.value_or(test.first().uses_any(history_.broken) ? history_.rescuer : 0);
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
        if (std::erase_if(open_, passed) > 0) result.ever_right = true;
    }

    /// Runs the spellings alone until one passes.
    void judge(const SuiteTest& test) {
        std::erase(open_, &test);
        std::vector<std::size_t> numbers = test.spelling_numbers();
        const auto first = std::ranges::find(numbers, likeliest_number(test));
        std::rotate(numbers.begin(), first, first + 1);
        std::map<std::size_t, FailedSpelling> failures;
        auto retry = TestRunner::Retry::Long;
        std::size_t hangs = 0;
        const Lead* avoided = nullptr;
        for (const std::size_t number : numbers) {
            const Spelling* const spelling = test.spellings->at(number);
            if (spelling == nullptr || hangs == most_hangs_in_a_test) continue;
            const Lead* const hang = history_.hang_in(*spelling);
            if (hang != nullptr && runner_.hung_builds() >= most_hangs) {
                avoided = hang;
                continue;
            }
            const TestRunner::Result& outcome = runner_.run_alone(*spelling, retry);
            if (std::holds_alternative<TestRunner::Passed>(outcome)) {
                if (number != numbers.front()) rescuer = number;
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
        Lead found{{feature_.name, check_.name}, &feature_, &check_, &test};
        for (const auto& entry : failures) found.failures.push_back(entry.second);
        // A test on which the oracle may be wrong counts against nobody.
        if (!runner_.is_upheld(found.failure())) return;
        found.repeats =
            found.hangs() || runner_.repeats(*found.failures.front().spelling, found.failure());
        lead = std::move(found);
    }

    const SuiteFeature& feature_;
    const SuiteCheck& check_;
    TestRunner& runner_;
    const History& history_;
    /// The tests that have not passed yet.
    Tests open_;
    bool is_empty_ = false;
};

/// Tries the checks of a feature together, which is all that a correct compiler needs.
void survey(const std::vector<CheckMarker>& checks, TestRunner& runner, std::size_t jobs) {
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
        const auto batch = rest.first(runner.fitting(rest));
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
        survey(checks, runner, options.jobs);
        for_each_in_parallel(checks.size(), options.jobs,
                             [&](std::size_t index) { checks[index].settle(); });
        for (const CheckMarker& check : checks) {
            marking.result_of({feature.name, check.result.name}) = check.result;
            history.rescuer = check.rescuer.value_or(history.rescuer);
            if (!check.lead) continue;
            marking.leads.push_back(*check.lead);
            const Features& constructs = check.check().constructs;
            history.broken.insert(constructs.begin(), constructs.end());
            if (check.lead->hangs()) history.hanging.push_back(*check.lead);
        }
        options.advanced();
    }
    find_blockers(marking);
    return marking;
}

}  // namespace pmc::harness::grade
