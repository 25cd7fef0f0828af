// Finds a compiler's distinct bugs after marking. Start reading at `BugSearch::run`.
//
// First, `list_failed_checks` shrinks the test that failed each check, and adds it to a BugList,
// which removes duplicates. Marking leaves a check at its first failure, so more bugs may remain.
// `search` looks for them in each check, in up to three passes, from the cheapest to the most
// expensive (see `Pass`). Whole programs come last: the suite's own, and then new random programs
// that avoid the known triggers.
//
// Every further failure goes through `examine_spelling`. It shrinks the failure with the known bugs
// masked, so that the reducer cannot slip from a new bug to a known one. The search stops at its
// deadline.

#include "harness/grade/bugs.hpp"

#include <algorithm>
#include <functional>
#include <set>

#include "harness/grade/bug_list.hpp"
#include "harness/grade/masking_backend.hpp"
#include "support/parallel.hpp"
#include "support/process/process.hpp"

namespace pmc::harness::grade {
namespace {

/// Most further failures in a check repeat a known bug, so a pass leaves the check after this many
/// repeats.
constexpr std::size_t most_repeats = 2;

enum class Pass : std::uint8_t {
    /// Spellings that have already gone wrong, and contain no known trigger.
    Suspects,
    /// Spellings that marking never ran.
    Unrun,
    /// Spellings that went wrong and may contain a known trigger, which shrinking must remove.
    BehindKnownBugs
};

bool is_subsequence(std::string_view part, std::string_view whole) {
    for (const char byte : whole) {
        if (part.starts_with(byte)) part.remove_prefix(1);
    }
    return part.empty();
}

class BugSearch {
  public:
    BugSearch(const Suite& suite, Marking& marking, TestRunner& runner, std::size_t jobs,
              SearchDeadlines deadlines)
        : suite_(suite),
          marking_(marking),
          runner_(runner),
          jobs_(jobs),
          deadline_(deadlines.all),
          whole_programs_deadline_(std::min(deadlines.all, deadlines.whole_programs)),
          list_(suite, runner, jobs, deadlines.patterns) {}

    std::vector<Bug> run() && {
        list_failed_checks();
        if (marking_.failed_checks.empty() || runner_.hung_builds() > 0)
            return std::move(list_.bugs);
        using Origin = SuiteFeature::Origin;
        // Search the blocked checks first, since they have no bug of their own on the list yet.
        for (const CheckStatus status : {CheckStatus::Blocked, CheckStatus::Failed}) {
            search_in(Origin::Language, status,
                      {Pass::Suspects, Pass::Unrun, Pass::BehindKnownBugs});
        }
        search_in(Origin::Language, CheckStatus::Passed, {Pass::Suspects, Pass::Unrun});
        search_in(Origin::Teacher, CheckStatus::Failed, {Pass::Suspects, Pass::Unrun});
        deadline_ = whole_programs_deadline_;
        for (const CheckStatus status :
             {CheckStatus::Blocked, CheckStatus::Failed, CheckStatus::Passed})
            search_in(Origin::Generator, status, {Pass::Suspects, Pass::Unrun});
        search_new_programs();
        return std::move(list_.bugs);
    }

  private:
    enum class KnownBugs : std::uint8_t { Ignore, Avoid };
    enum class TimeShare : std::uint8_t { Equal, All };
    enum class Examined : std::uint8_t { Skipped, KnownBug, NewBug };

    [[nodiscard]] bool has_time() const { return Clock::now() < deadline_; }

    /// Shrinks a failure in at most 1/`parts` of the remaining time. The reducer may not introduce
    /// a waived construct or a known build failure. Safe to call from several threads.
    ShrinkResult shrink_failure(const Failure& failure, std::size_t jobs, std::size_t parts,
                                KnownBugs known = KnownBugs::Ignore) {
        if (!has_time()) return {failure, false};
        Features waived = suite_.waived_constructs;
        for (const std::string& used : suite_.speller->constructs_of(*failure.trial.program))
            waived.erase(used);
        const bool avoids_build_failures =
            !build_failures_.any_of.empty() &&
            !build_failures_.match(failure.trial.program->features());
        const auto is_admissible = [&](const Trial& trial) {
            if (avoids_build_failures && build_failures_.match(trial.program->features()))
                return false;
            if (known == KnownBugs::Avoid && list_.contains_known_bug(trial)) return false;
            return waived.empty() ||
                   !Spelling{trial, suite_.speller->constructs_of(*trial.program)}.uses_any(waived);
        };
        const auto end = Clock::now() + (deadline_ - Clock::now()) / static_cast<long>(parts);
        const MaskingBackend backend(
            runner_.backend(), [&](const Trial& trial, const Observation& observed) {
                return known == KnownBugs::Avoid && list_.lookalike_reproduces(trial, observed);
            });
        // The masked results change with each new bug, so only unmasked runs use the cache.
        ShrinkResult result = shrink(failure, backend,
                                     {.jobs = jobs,
                                      .deadline = end,
                                      .verdicts = known == KnownBugs::Ignore ? &verdicts_ : nullptr,
                                      .batch_lines = runner_.batch_lines() / 3,
                                      .filter = is_admissible});
        throw_if_abandoned();
        // The referee has not seen the shrunk program. If it disagrees with the oracle on that
        // program, keep the original failure.
        return runner_.referee_confirms(result.failure) ? result : ShrinkResult{failure, false};
    }

    /// Shrinks the test that failed each check, and adds the results to the list.
    void list_failed_checks() {
        std::vector<const FailedCheck*> failed_checks;
        std::vector<ShrinkResult> found;
        for (const FailedCheck& failed_check : marking_.failed_checks) {
            if (marking_.result_of(failed_check.name).status != CheckStatus::Failed) continue;
            failed_checks.push_back(&failed_check);
            found.push_back(
                {failed_check.failure(), failed_check.hangs() || !failed_check.repeats});
        }
        const auto is_build_failure = [&](std::size_t index) {
            return found[index].failure.mismatch.kind == MismatchKind::Build;
        };
        const auto shrink_those = [&](const auto& is_chosen, TimeShare share) {
            std::vector<std::size_t> chosen;
            for (std::size_t index = 0; index < found.size(); ++index) {
                if (!found[index].complete && is_chosen(index)) chosen.push_back(index);
            }
            const auto pending =
                static_cast<std::size_t>(std::ranges::count(found, false, &ShrinkResult::complete));
            for_each_in_parallel(chosen.size(), jobs_, [&](std::size_t place) {
                if (!has_time()) return;
                const std::size_t rounds_left = (pending - place + jobs_ - 1) / jobs_;
                ShrinkResult& each = found[chosen[place]];
                each = shrink_failure(each.failure, std::max<std::size_t>(jobs_ / chosen.size(), 1),
                                      share == TimeShare::Equal ? rounds_left : 1);
            });
        };
        // Shrink the build failures first. One candidate that does not build breaks its whole
        // batch, so the later reductions must know these triggers and avoid them.
        shrink_those(is_build_failure, TimeShare::Equal);
        for (std::size_t index = 0; index < failed_checks.size(); ++index) {
            if (is_build_failure(index) && found[index].complete)
                build_failures_.any_of.push_back(
                    found[index].failure.trial.program->bug_signature());
        }
        // A reduction gains most at its start, so give each failure an equal share of the time
        // before any gets more.
        shrink_those(std::not_fn(is_build_failure), TimeShare::Equal);
        shrink_those([](std::size_t /*index*/) { return true; }, TimeShare::All);
        for (std::size_t index = 0; index < failed_checks.size(); ++index)
            add(*failed_checks[index], found[index]);
    }

    /// Lists the bug of a failed check. If another graded feature's check already has the same bug,
    /// that check blocks this one.
    void add(const FailedCheck& failed_check, const ShrinkResult& found) {
        const BugList::Entry entry = list_.add(found, *failed_check.check, failed_check.name);
        Bug& bug = list_.bugs[entry.index];
        if (entry.is_new) bug.repeats = failed_check.repeats;
        const CheckName& origin = bug.checks.front();
        if (origin.feature != failed_check.name.feature &&
            failed_check.feature->origin != SuiteFeature::Origin::Teacher) {
            marking_.result_of(failed_check.name).block(origin);
        } else if (failed_check.feature->origin == SuiteFeature::Origin::Language) {
            listed_.insert(failed_check.test);
        }
    }

    /// Returns the spelling that this pass should examine, for each test of the check whose first
    /// spelling has not passed.
    [[nodiscard]] std::vector<const Spelling*> candidates(const SuiteCheck& check,
                                                          Pass pass) const {
        std::vector<const Spelling*> chosen;
        for (const SuiteTest& test : check.tests) {
            if (test.waived || runner_.has_passed(test.first())) continue;
            if (pass != Pass::BehindKnownBugs && listed_.contains(&test)) continue;
            for (const std::size_t number : test.spelling_numbers()) {
                const Spelling* const spelling = has_time() ? test.spellings->at(number) : nullptr;
                if (spelling == nullptr || list_.contains_costly_bug(spelling->trial)) continue;
                if (runner_.has_passed(*spelling)) break;
                if (pass != Pass::Unrun && !runner_.is_suspect(*spelling)) continue;
                chosen.push_back(spelling);
                break;
            }
        }
        return chosen;
    }

    /// Runs the spellings as a batch, and bisects a batch that is too large or does not build.
    /// Skips the second half if the first has a failure that contains no known trigger.
    void run_all(std::span<const Spelling* const> spellings) {
        if (spellings.empty() || !has_time()) return;
        if (spellings.size() > 1 && runner_.batch_lines() > 0 &&
            runner_.count_fitting(spellings) == spellings.size()) {
            const auto result = runner_.run_together(spellings);
            if (result != TestRunner::BatchResult::Unbuilt) return;
        }
        if (spellings.size() == 1) {
            runner_.run_alone(*spellings.front());
            return;
        }
        const auto half = spellings.first(spellings.size() / 2);
        run_all(half);
        const auto is_new = [&](const Spelling* each) {
            return runner_.is_suspect(*each) && !list_.contains_known_bug(each->trial);
        };
        if (std::ranges::none_of(half, is_new)) run_all(spellings.subspan(half.size()));
    }

    void search_in(SuiteFeature::Origin origin, CheckStatus status,
                   std::initializer_list<Pass> passes) {
        for (const Pass pass : passes) {
            for (const SuiteFeature& feature : suite_.features) {
                if (feature.origin != origin) continue;
                for (const SuiteCheck& check : feature.checks) {
                    const CheckName name{feature.name, check.name};
                    if (check.name != first_spelling_check &&
                        marking_.result_of(name).status == status)
                        search(check, name, pass);
                }
            }
        }
    }

    /// Makes one pass over a check. The `Unrun` pass repeats while it finds new bugs, because
    /// `run_all` may have stopped early.
    void search(const SuiteCheck& check, const CheckName& name, Pass pass) {
        std::size_t repeats = 0;
        for (bool found = true; found && has_time();) {
            found = false;
            const std::vector<const Spelling*> spellings = candidates(check, pass);
            if (pass == Pass::Unrun) run_unrun(check, spellings);
            for (const Spelling* spelling : spellings) {
                if (!has_time() || repeats == most_repeats) return;
                const Examined examined = examine_spelling(*spelling, check, name, pass);
                if (examined == Examined::KnownBug) ++repeats;
                found = found || (examined == Examined::NewBug && pass == Pass::Unrun);
            }
        }
    }

    /// Generates programs that avoid the known triggers. A common bug affects nearly all of the
    /// suite's random programs, and hides any other bug that they would show.
    void search_new_programs() {
        constexpr std::uint64_t rounds = 6;
        constexpr std::uint64_t programs_in_a_round = 12;
        const auto failed =
            std::ranges::find_if(marking_.failed_checks, [](const FailedCheck& failed_check) {
                return failed_check.feature->origin == SuiteFeature::Origin::Generator;
            });
        if (failed == marking_.failed_checks.end() || suite_.has_waivers()) return;
        std::size_t repeats = 0;
        for (std::uint64_t round = 0; round < rounds && has_time(); ++round) {
            std::vector<const Spelling*> spellings;
            for (std::uint64_t number = 0; number < programs_in_a_round; ++number) {
                auto trial = gradable_trial(
                    runner_.language().generate({round, number, list_.triggers()}), {});
                if (!trial || list_.contains_costly_bug(*trial) || runner_.backend().excuse(*trial))
                    continue;
                spellings.push_back(&runner_.keep(std::move(*trial)));
            }
            run_all(spellings);
            for (const Spelling* spelling : spellings) {
                if (!has_time() || repeats == most_repeats) return;
                if (examine_spelling(*spelling, *failed->check, failed->name, Pass::Unrun) ==
                    Examined::KnownBug)
                    ++repeats;
            }
        }
    }

    void run_unrun(const SuiteCheck& check, std::vector<const Spelling*> spellings) {
        std::erase_if(spellings, [&](const Spelling* each) {
            return runner_.has_passed(*each) || runner_.is_suspect(*each) ||
                   runner_.backend().excuse(each->trial);
        });
        if (check.tests.front().batching == Check::Batching::Batched) return run_all(spellings);
        for (const Spelling* spelling : spellings) run_all({&spelling, 1});
    }

    /// Shrinks the spelling's failure, and lists the result if it is a new bug.
    Examined examine_spelling(const Spelling& spelling, const SuiteCheck& check,
                              const CheckName& name, Pass pass) {
        if (!runner_.is_suspect(spelling) || examined_.contains(spelling.key))
            return Examined::Skipped;
        if (pass != Pass::BehindKnownBugs && list_.contains_known_bug(spelling.trial))
            return Examined::Skipped;
        // The check passed in another spelling, so blame the broken construct in this spelling's
        // scaffolding.
        const bool has_passed = marking_.result_of(name).status == CheckStatus::Passed;
        if (has_passed && list_.uses_broken_construct(spelling.trial)) return Examined::Skipped;
        examined_.insert(spelling.key);
        const auto* failed = std::get_if<TestRunner::Failed>(&runner_.run_alone(spelling));
        if (failed == nullptr ||
            list_.lookalike_reproduces(spelling.trial, failed->failure.observed))
            return Examined::Skipped;
        const ShrinkResult found = shrink_failure(failed->failure, jobs_, 1, KnownBugs::Avoid);
        if (list_.contains_known_bug(found.failure.trial)) return Examined::KnownBug;
        // Reduction timed out, so the signature is unreliable. Count the failure as a duplicate,
        // unless every known bug has a lookalike and all of those get the program right.
        if (!found.complete &&
            (!list_.all_have_lookalikes() || list_.any_lookalike_fails(found.failure.trial)))
            return Examined::KnownBug;
        if (reduces_to_known_bug(found, name)) return Examined::KnownBug;

        const CheckName charged = check_to_charge(name);
        if (!list_.add(found, check, charged).is_new) return Examined::KnownBug;
        CheckResult& result = marking_.result_of(charged);
        if (result.status == CheckStatus::Blocked) result.fail();
        return Examined::NewBug;
    }

    /// Whether `found` is a known bug in disguise. Shrinking that avoids a known trigger may only
    /// wrap the trigger in something harmless, such as `+ 0`. If so, shrinking again without that
    /// restriction only deletes text, and ends at the known bug.
    bool reduces_to_known_bug(const ShrinkResult& found, const CheckName& name) {
        const Trial& trial = found.failure.trial;
        const bool may_be_known = list_.any_lookalike_fails(trial) ||
                                  std::ranges::any_of(list_.bugs, [&](const Bug& bug) {
                                      return std::ranges::count(bug.checks, name) > 0;
                                  });
        if (!may_be_known || list_.has_lookalike(found)) return false;
        const auto is_part = [&](const std::string& text) {
            return is_subsequence(text, trial.program->text());
        };
        const ShrinkResult bare = shrink_failure(found.failure, jobs_, 1);
        if (!bare.complete) {
            return !list_.all_have_lookalikes() ||
                   std::ranges::any_of(list_.bugs,
                                       [&](const Bug& bug) { return is_part(bug.stored.program); });
        }
        const Failure& left = bare.failure;
        return is_part(left.trial.program->text()) &&
               (list_.contains_known_bug(left.trial) ||
                list_.lookalike_reproduces(left.trial, left.observed));
    }

    /// Returns the check that loses its mark for a bug found in `name`. If `name` passed in another
    /// spelling, that is the "as-written" check, provided that it failed.
    [[nodiscard]] CheckName check_to_charge(const CheckName& name) const {
        if (marking_.result_of(name).status != CheckStatus::Passed) return name;
        const auto strict =
            std::ranges::find_if(marking_.failed_checks, [](const FailedCheck& failed_check) {
                return failed_check.name.check == first_spelling_check;
            });
        return strict != marking_.failed_checks.end() ? strict->name : name;
    }

    const Suite& suite_;
    Marking& marking_;
    TestRunner& runner_;
    std::size_t jobs_;
    Clock::time_point deadline_;
    Clock::time_point whole_programs_deadline_;
    BugList list_;
    /// The failed checks' build failures. They are needed for shrinking before `list_` has them.
    Triggers build_failures_;
    VerdictCache verdicts_;
    /// The keys of the spellings that have been examined.
    std::set<std::uint64_t> examined_;
    /// The tests whose failure is already on the list.
    std::set<const SuiteTest*> listed_;
};

}  // namespace

std::vector<Bug> find_bugs(const Suite& suite, Marking& marking, TestRunner& runner,
                           std::size_t jobs, SearchDeadlines deadlines) {
    return BugSearch(suite, marking, runner, jobs, deadlines).run();
}

}  // namespace pmc::harness::grade
