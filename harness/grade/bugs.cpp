// The search goes from the cheapest to the dearest: the tests that failed their checks, then other
// tests that went wrong and hold no known bug, then those that marking never ran, then those that
// do hold a known bug, which are shrunk away from it. Whole programs come last: the suite's, and
// new ones that avoid the known bugs.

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

/// Most further failures of a check repeat a known bug, so a pass leaves it after this many.
constexpr std::size_t most_repeats = 2;

enum class Pass : std::uint8_t { Suspects, Unrun, BehindKnownBugs };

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
          list_(suite, runner),
          refusals_(suite, runner) {}

    std::vector<Bug> run() && {
        list_failed_checks();
        if (marking_.leads.empty() || runner_.hung_builds() > 0) return std::move(list_.bugs);
        using Origin = SuiteFeature::Origin;
        // Only a blocked check has no bug of its own on the page yet.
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

    [[nodiscard]] bool has_time() const { return Clock::now() < deadline_; }

    /// Takes up to one of `parts` of the time that is left. Safe to call from several threads.
    Shrunk shrunk(const Failure& failure, std::size_t jobs, std::size_t parts,
                  KnownBugs known = KnownBugs::Ignore) {
        if (!has_time()) return {failure, {}, false};
        Features waived = suite_.waived_constructs;
        for (const std::string& used : suite_.speller->constructs_of(*failure.trial.program))
            waived.erase(used);
        const bool avoids_refusals = !refusals_.holds_costly_bug(failure.trial);
        const auto stays_fair = [&](const Trial& trial) {
            if (avoids_refusals && refusals_.holds_costly_bug(trial)) return false;
            if (known == KnownBugs::Avoid && list_.holds_known_bug(trial)) return false;
            return waived.empty() ||
                   !Spelling{trial, suite_.speller->constructs_of(*trial.program)}.uses_any(waived);
        };
        const auto end = Clock::now() + (deadline_ - Clock::now()) / static_cast<long>(parts);
        const MaskingBackend backend(
            runner_.backend(), [&](const Trial& trial, const Observation& observed) {
                return known == KnownBugs::Avoid && list_.imitates(trial, observed);
            });
        // What is masked changes with each new bug, so only unmasked results are shared.
        Shrunk result = shrink(failure, backend,
                               {.jobs = jobs,
                                .deadline = end,
                                .verdicts = known == KnownBugs::Ignore ? &verdicts_ : nullptr,
                                .lines_in_a_call = runner_.batch_lines() / 3,
                                .admits = stays_fair});
        throw_if_abandoned();
        // The referee has at most seen the failure as it was.
        return runner_.is_upheld(result.failure) ? result : Shrunk{failure, {}, false};
    }

    void list_failed_checks() {
        std::vector<const Lead*> leads;
        std::vector<Shrunk> found;
        for (const Lead& lead : marking_.leads) {
            if (marking_.result_of(lead.name).status != CheckStatus::Failed) continue;
            leads.push_back(&lead);
            found.push_back({lead.failure(), {}, lead.hangs() || !lead.repeats});
        }
        const auto is_refusal = [&](std::size_t index) {
            return found[index].failure.mismatch.kind == MismatchKind::Build;
        };
        const auto shrink_those = [&](const auto& is_chosen, TimeShare share) {
            std::vector<std::size_t> chosen;
            for (std::size_t index = 0; index < found.size(); ++index) {
                if (!found[index].complete && is_chosen(index)) chosen.push_back(index);
            }
            const auto pending =
                static_cast<std::size_t>(std::ranges::count(found, false, &Shrunk::complete));
            for_each_in_parallel(chosen.size(), jobs_, [&](std::size_t place) {
                if (!has_time()) return;
                const std::size_t rounds_left = (pending - place + jobs_ - 1) / jobs_;
                Shrunk& each = found[chosen[place]];
                each = shrunk(each.failure, std::max<std::size_t>(jobs_ / chosen.size(), 1),
                              share == TimeShare::Equal ? rounds_left : 1);
            });
        };
        // One candidate that does not build spoils a batch, so the others' shrinking avoids these.
        shrink_those(is_refusal, TimeShare::Equal);
        for (std::size_t index = 0; index < leads.size(); ++index) {
            if (is_refusal(index) && found[index].complete)
                refusals_.add(found[index], *leads[index]->check, leads[index]->name);
        }
        // Most of the gain comes early, so each gets an equal share of time before any gets more.
        shrink_those(std::not_fn(is_refusal), TimeShare::Equal);
        shrink_those([](std::size_t /*index*/) { return true; }, TimeShare::All);
        for (std::size_t index = 0; index < leads.size(); ++index) add(*leads[index], found[index]);
    }

    void add(const Lead& lead, const Shrunk& found) {
        const BugList::Entry entry = list_.add(found, *lead.check, lead.name);
        Bug& bug = list_.bugs[entry.index];
        if (entry.is_new) bug.repeats = lead.repeats;
        const CheckName& origin = bug.checks.front();
        if (origin.feature != lead.name.feature &&
            lead.feature->origin != SuiteFeature::Origin::Teacher) {
            marking_.result_of(lead.name).block(origin);
        } else if (lead.feature->origin == SuiteFeature::Origin::Language) {
            listed_.insert(lead.test);
        }
    }

    /// For each test that has not passed as written: the spelling that this pass should look at.
    [[nodiscard]] std::vector<const Spelling*> candidates(const SuiteCheck& check,
                                                          Pass pass) const {
        std::vector<const Spelling*> chosen;
        for (const SuiteTest& test : check.tests) {
            if (test.waived || runner_.has_passed(test.first())) continue;
            if (pass != Pass::BehindKnownBugs && listed_.contains(&test)) continue;
            for (const std::size_t number : test.spelling_numbers()) {
                const Spelling* const spelling = has_time() ? test.spellings->at(number) : nullptr;
                if (spelling == nullptr || list_.holds_costly_bug(spelling->trial)) continue;
                if (runner_.has_passed(*spelling)) break;
                if (pass != Pass::Unrun && !runner_.is_suspect(*spelling)) continue;
                chosen.push_back(spelling);
                break;
            }
        }
        return chosen;
    }

    /// Runs them until each has a result, or one does not build.
    void run_all(std::span<const Spelling* const> spellings) {
        if (spellings.empty() || !has_time()) return;
        if (spellings.size() > 1 && runner_.batch_lines() > 0 &&
            runner_.fitting(spellings) == spellings.size()) {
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
            return runner_.is_suspect(*each) && !list_.holds_known_bug(each->trial);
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

    void search(const SuiteCheck& check, const CheckName& name, Pass pass) {
        std::size_t repeats = 0;
        for (bool found = true; found && has_time();) {
            found = false;
            const std::vector<const Spelling*> spellings = candidates(check, pass);
            if (pass == Pass::Unrun) run_unrun(check, spellings);
            for (const Spelling* spelling : spellings) {
                if (!has_time() || repeats == most_repeats) return;
                const std::optional<bool> is_new = follow(*spelling, check, name, pass);
                if (is_new == false) ++repeats;
                found = found || (is_new == true && pass == Pass::Unrun);
            }
        }
    }

    /// The suite's random programs nearly all hold a common bug, which hides what else they meet.
    void search_new_programs() {
        constexpr std::uint64_t rounds = 6;
        constexpr std::uint64_t programs_in_a_round = 12;
        const auto failed = std::ranges::find_if(marking_.leads, [](const Lead& lead) {
            return lead.feature->origin == SuiteFeature::Origin::Generator;
        });
        if (failed == marking_.leads.end() || suite_.has_waivers()) return;
        std::size_t repeats = 0;
        for (std::uint64_t round = 0; round < rounds && has_time(); ++round) {
            std::vector<const Spelling*> spellings;
            for (std::uint64_t number = 0; number < programs_in_a_round; ++number) {
                auto trial =
                    firm_trial(runner_.language().generate({round, number, list_.triggers()}), {});
                if (!trial || list_.holds_costly_bug(*trial) || runner_.backend().excuse(*trial))
                    continue;
                spellings.push_back(&runner_.keep(std::move(*trial)));
            }
            run_all(spellings);
            for (const Spelling* spelling : spellings) {
                if (!has_time() || repeats == most_repeats) return;
                if (follow(*spelling, *failed->check, failed->name, Pass::Unrun) == false)
                    ++repeats;
            }
        }
    }

    void run_unrun(const SuiteCheck& check, std::vector<const Spelling*> spellings) {
        std::erase_if(spellings, [&](const Spelling* each) {
            return runner_.has_passed(*each) || runner_.is_suspect(*each) ||
                   runner_.backend().excuse(each->trial);
        });
        if (check.tests.front().company == Check::Company::Batched) return run_all(spellings);
        for (const Spelling* spelling : spellings) run_all({&spelling, 1});
    }

    /// Whether it shrinks to a new bug. Nothing if it was not worth shrinking.
    std::optional<bool> follow(const Spelling& spelling, const SuiteCheck& check,
                               const CheckName& name, Pass pass) {
        if (!runner_.is_suspect(spelling) || followed_.contains(spelling.key)) return std::nullopt;
        if (pass != Pass::BehindKnownBugs && list_.holds_known_bug(spelling.trial))
            return std::nullopt;
        // Another spelling has passed, so the broken scaffolding is what failed in this one.
        const bool has_passed = marking_.result_of(name).status == CheckStatus::Passed;
        if (has_passed && list_.uses_broken_construct(spelling.trial)) return std::nullopt;
        followed_.insert(spelling.key);
        const auto* failed = std::get_if<TestRunner::Failed>(&runner_.run_alone(spelling));
        if (failed == nullptr || list_.imitates(spelling.trial, failed->failure.observed))
            return std::nullopt;
        const Shrunk found = shrunk(failed->failure, jobs_, 1, KnownBugs::Avoid);
        if (list_.holds_known_bug(found.failure.trial)) return false;
        // Half shrunk, it cannot be told from the known bugs, unless their faults all pass it.
        if (!found.complete &&
            (!list_.has_only_look_alikes() || list_.has_a_part_in(found.failure.trial)))
            return false;
        if (comes_down_to_a_known_bug(found, name)) return false;

        const CheckName charged = check_that_pays(name);
        if (!list_.add(found, check, charged).is_new) return false;
        CheckResult& result = marking_.result_of(charged);
        if (result.status == CheckStatus::Blocked) result.fail();
        return true;
    }

    /// Shrinking away from a known bug may leave that bug with a disguise around it, such as `+ 0`.
    /// Free shrinking then only deletes the disguise.
    bool comes_down_to_a_known_bug(const Shrunk& found, const CheckName& name) {
        const Trial& trial = found.failure.trial;
        const bool may_be_known =
            list_.has_a_part_in(trial) || std::ranges::any_of(list_.bugs, [&](const Bug& bug) {
                return std::ranges::count(bug.checks, name) > 0;
            });
        if (!may_be_known || explain(runner_.language(), found).lookalike) return false;
        const auto is_part = [&](const std::string& text) {
            return is_subsequence(text, trial.program->text());
        };
        const Shrunk bare = shrunk(found.failure, jobs_, 1);
        if (!bare.complete) {
            return !list_.has_only_look_alikes() ||
                   std::ranges::any_of(list_.bugs,
                                       [&](const Bug& bug) { return is_part(bug.stored.program); });
        }
        const Failure& left = bare.failure;
        return is_part(left.trial.program->text()) &&
               (list_.holds_known_bug(left.trial) || list_.imitates(left.trial, left.observed));
    }

    /// A check that has passed by another spelling leaves the cost to the one that takes no other.
    [[nodiscard]] CheckName check_that_pays(const CheckName& name) const {
        if (marking_.result_of(name).status != CheckStatus::Passed) return name;
        const auto strict = std::ranges::find_if(marking_.leads, [](const Lead& lead) {
            return lead.name.check == first_spelling_check;
        });
        return strict != marking_.leads.end() ? strict->name : name;
    }

    const Suite& suite_;
    Marking& marking_;
    TestRunner& runner_;
    std::size_t jobs_;
    Clock::time_point deadline_;
    Clock::time_point whole_programs_deadline_;
    BugList list_;
    /// The failed checks' programs that do not build, known before `list_` has them.
    BugList refusals_;
    VerdictCache verdicts_;
    std::set<std::uint64_t> followed_;
    /// The tests whose failure is on the list already.
    std::set<const SuiteTest*> listed_;
};

}  // namespace

std::vector<Bug> find_bugs(const Suite& suite, Marking& marking, TestRunner& runner,
                           std::size_t jobs, SearchDeadlines deadlines) {
    return BugSearch(suite, marking, runner, jobs, deadlines).run();
}

}  // namespace pmc::harness::grade
