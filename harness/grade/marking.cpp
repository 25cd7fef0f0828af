#include "harness/grade/marking.hpp"

#include <algorithm>
#include <span>

#include "harness/compare.hpp"
#include "harness/examine.hpp"
#include "support/parallel.hpp"

namespace pmc::harness::grade {
namespace {

using Demand = FeatureTest::Demand;

/// A blocked check's mark may rest on one test that passes, so a few are tried.
constexpr int tries_for_a_pass = 5;

/// A check of an earlier feature that went wrong, waived or not.
struct Setback {
    CheckName name;
    const Traits* constructs = nullptr;
    Demand demand = Demand::Plain;
    bool hangs = false;
    bool feature_is_missing = false;

    [[nodiscard]] bool explains(const SuiteTest& test) const {
        return demand <= test.demand &&
               std::ranges::any_of(*constructs, [&](const std::string& construct) {
                   return test.uses.contains(construct);
               });
    }
    [[nodiscard]] int gravity() const { return (hangs ? 2 : 0) + (feature_is_missing ? 1 : 0); }
};

/// A test on its way to a verdict.
struct Sitting {
    enum class Seen : std::uint8_t { Nothing, Right, Wrong };
    const SuiteTest* test = nullptr;
    std::size_t check = 0;
    /// If it has one, its failure costs nothing.
    const Setback* excuse = nullptr;
    Seen seen = Seen::Nothing;
};

using Sittings = std::span<Sitting* const>;

struct Settled {
    Lead lead;
    std::optional<Setback> setback;
    bool uses_a_waiver = false;
};

class Marker {
  public:
    Marker(const Language& language, const Backend& backend, const MarkingOptions& options)
        : language_(language),
          backend_(backend),
          options_(options),
          // Observing code makes the short tests twice as long.
          batch_lines_(backend.pace().batch_lines / 4) {}

    void mark(const SuiteFeature& feature, FeatureResult& result, Marking& marking) {
        std::vector<Sitting> sittings;
        for (std::size_t check = 0; check < feature.checks.size(); ++check) {
            for (const SuiteTest& test : feature.checks[check].tests)
                sittings.push_back({&test, check, excuse_for(feature, test)});
        }
        survey(feature, sittings);
        std::vector<Settled> settled(feature.checks.size());
        for_each_in_parallel(settled.size(), options_.jobs, [&](std::size_t check) {
            settled[check] = settle(feature, check, sittings, result.checks[check]);
        });
        for (Settled& each : settled) {
            marking.uses_a_waiver = marking.uses_a_waiver || each.uses_a_waiver;
            if (each.lead.failure || !each.lead.suspects.empty())
                marking.leads.push_back(std::move(each.lead));
            if (!each.setback) continue;
            each.setback->feature_is_missing = result.is_missing();
            setbacks_.push_back(std::move(*each.setback));
        }
    }

  private:
    using Time = std::chrono::steady_clock::time_point;

    static Time now() { return std::chrono::steady_clock::now(); }

    /// Of a build that began then and has failed: whether it used up both its tries.
    [[nodiscard]] bool hung_since(Time start) const {
        return now() - start >= 4 * options_.compile_time;
    }

    [[nodiscard]] const Setback* excuse_for(const SuiteFeature& feature,
                                            const SuiteTest& test) const {
        if (feature.origin == SuiteFeature::Origin::Teacher) return nullptr;
        const Setback* gravest = nullptr;
        for (const Setback& setback : setbacks_) {
            if (feature.origin == SuiteFeature::Origin::Language && !setback.explains(test))
                continue;
            if (gravest == nullptr || setback.gravity() > gravest->gravity()) gravest = &setback;
        }
        return gravest;
    }

    /// Tests with an excuse are likely to spoil a batch, so they get batches of their own.
    void survey(const SuiteFeature& feature, std::vector<Sitting>& sittings) const {
        if (batch_lines_ == 0) return;
        std::vector<std::vector<Sitting*>> batches;
        for (const bool excused : {false, true}) {
            std::size_t lines = batch_lines_;
            for (Sitting& sitting : sittings) {
                if (feature.checks[sitting.check].company == Check::Company::Alone) continue;
                if ((sitting.excuse != nullptr) != excused || (excused && sitting.excuse->hangs))
                    continue;
                if (lines >= batch_lines_) {
                    batches.emplace_back();
                    lines = 0;
                }
                batches.back().push_back(&sitting);
                lines += sitting.test->trial.program->lines();
            }
        }
        const Scrutiny scrutiny =
            feature.origin == SuiteFeature::Origin::Language ? Scrutiny::Result : Scrutiny::Memory;
        for_each_in_parallel(batches.size(), options_.jobs,
                             [&](std::size_t batch) { survey_batch(batches[batch], scrutiny); });
    }

    /// What does not build together is tried check by check, and then left to `settle`.
    void survey_batch(Sittings batch, Scrutiny scrutiny) const {
        const Time start = now();
        if (observe(batch, scrutiny) || hung_since(start)) return;
        if (batch.front()->check == batch.back()->check) return;
        for (auto first = batch.begin(); first != batch.end();) {
            const auto end = std::find_if(first, batch.end(), [&](const Sitting* sitting) {
                return sitting->check != (*first)->check;
            });
            observe({first, end}, scrutiny);
            first = end;
        }
    }

    bool observe(Sittings batch, Scrutiny scrutiny) const {
        std::vector<const Trial*> trials;
        for (const Sitting* sitting : batch) trials.push_back(&sitting->test->trial);
        const auto observed = backend_.observe_if_built(trials, scrutiny);
        if (!observed) return false;
        for (std::size_t index = 0; index < batch.size(); ++index) {
            batch[index]->seen = compare(trials[index]->expected, (*observed)[index])
                                     ? Sitting::Seen::Wrong
                                     : Sitting::Seen::Right;
        }
        return true;
    }

    /// The language's own tests print all that they are about, so they need no observing code.
    [[nodiscard]] std::optional<Failure> fails_alone(const SuiteFeature& feature,
                                                     const Trial& trial) const {
        std::optional<Failure> failure;
        if (feature.origin != SuiteFeature::Origin::Language) {
            failure = examine(trial, backend_).witness;
        } else if (!backend_.excuse(trial)) {
            Attempt made = attempt(trial, backend_);
            if (made.mismatch) failure = Failure{trial, std::move(made.observed), *made.mismatch};
        }
        if (!failure) return std::nullopt;
        const auto vote = ask_referee(language_, backend_, failure->trial);
        if (vote && !vote->upholds_oracle) return std::nullopt;
        return failure;
    }

    /// Its failure costs nothing, so a batch's word is enough.
    [[nodiscard]] bool passes_despite_excuse(const Sitting& sitting) const {
        if (sitting.seen != Sitting::Seen::Nothing) return sitting.seen == Sitting::Seen::Right;
        return !sitting.excuse->hangs && !attempt(sitting.test->trial, backend_).mismatch;
    }

    /// One failure decides a check, so after it the compiler is not called again.
    [[nodiscard]] Settled settle(const SuiteFeature& feature, std::size_t index,
                                 const std::vector<Sitting>& sittings, CheckResult& result) const {
        const SuiteCheck& check = feature.checks[index];
        Settled settled{{{feature.name, check.name}, &check}};
        Lead& lead = settled.lead;
        const Setback* blocker = nullptr;
        int excused_failures = 0;
        for (const Sitting& sitting : sittings) {
            if (sitting.check != index) continue;
            const SuiteTest& test = *sitting.test;
            const bool is_clearly_blocked =
                blocker != nullptr && (result.ever_right || excused_failures >= tries_for_a_pass);
            const bool tells_nothing_new = lead.failure ||
                                           (sitting.excuse != nullptr && is_clearly_blocked) ||
                                           (test.waived && settled.uses_a_waiver);
            if (sitting.seen == Sitting::Seen::Right) {
                result.ever_right = true;
            } else if (tells_nothing_new || (test.waived && sitting.excuse != nullptr)) {
                if (sitting.seen == Sitting::Seen::Wrong && !test.waived)
                    lead.suspects.push_back(&test.trial);
            } else if (sitting.excuse == nullptr) {
                judge(feature, test, settled, result);
            } else if (passes_despite_excuse(sitting)) {
                result.ever_right = true;
            } else {
                ++excused_failures;
                if (blocker == nullptr) blocker = sitting.excuse;
                if (!sitting.excuse->hangs) lead.suspects.push_back(&test.trial);
            }
        }
        if (check.is_waived() || lead.failure) return settled;
        result.standing = blocker != nullptr ? Standing::Blocked : Standing::Passed;
        if (blocker != nullptr) result.blocker = blocker->name;
        return settled;
    }

    void judge(const SuiteFeature& feature, const SuiteTest& test, Settled& settled,
               CheckResult& result) const {
        const Time start = now();
        auto failure = fails_alone(feature, test.trial);
        if (!failure) {
            result.ever_right = true;
            return;
        }
        Lead& lead = settled.lead;
        lead.hangs = failure->mismatch.kind == MismatchKind::Build && hung_since(start);
        if (!settled.setback)
            settled.setback = Setback{lead.name, &lead.check->constructs, test.demand, lead.hangs};
        if (test.waived) {
            settled.uses_a_waiver = true;
        } else {
            lead.failure = std::move(failure);
        }
    }

    const Language& language_;
    const Backend& backend_;
    const MarkingOptions& options_;
    std::size_t batch_lines_;
    std::vector<Setback> setbacks_;
};

}  // namespace

Marking mark(const Suite& suite, const Language& language, const Backend& backend,
             const MarkingOptions& options) {
    Marking marking{suite.blank_results()};
    Marker marker(language, backend, options);
    for (std::size_t index = 0; index < suite.features.size(); ++index) {
        marker.mark(suite.features[index], marking.features[index], marking);
        options.advanced();
    }
    return marking;
}

}  // namespace pmc::harness::grade
