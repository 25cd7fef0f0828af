#include "harness/campaign.hpp"

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>

#include "harness/compare.hpp"
#include "harness/investigator.hpp"
#include "harness/known_findings.hpp"
#include "support/error.hpp"
#include "support/parallel.hpp"

namespace pmc::harness {
namespace {

using namespace std::chrono_literals;
using Seconds = std::chrono::duration<double>;

/// After the time is up: until when a suspicion is still taken up, and until when it is shrunk.
constexpr auto examining_grace = 20s;
constexpr auto shrinking_grace = 45s;
/// One program in this many is not steered away from known bugs, so that their repeats are counted
/// and a second bug behind the same trigger can show.
constexpr std::uint64_t unsteered_interval = 23;
/// The first programs are run by hand as well, so that a compiler which gets something wrong only
/// in a real `main` is caught at once.
constexpr std::uint64_t first_by_hand = 3;

/// Adds its own lifetime to a stage's seconds.
class Stopwatch {
  public:
    explicit Stopwatch(double& seconds) : seconds_(seconds) {}
    Stopwatch(const Stopwatch&) = delete;
    Stopwatch& operator=(const Stopwatch&) = delete;
    ~Stopwatch() { seconds_ += Seconds(Clock::now() - start_).count(); }

  private:
    double& seconds_;
    Clock::time_point start_ = Clock::now();
};

/// Passes calls on one at a time.
class SerialListener final : public CampaignListener {
  public:
    explicit SerialListener(CampaignListener& inner) : inner_(inner) {}

    void failed(const Backend& backend, MismatchKind kind, std::uint64_t number) override {
        const std::lock_guard lock(mutex_);
        inner_.failed(backend, kind, number);
    }
    void found(const Finding& finding) override {
        const std::lock_guard lock(mutex_);
        any_found = true;
        inner_.found(finding);
    }
    void progressed(const CampaignReport& report) override {
        const std::lock_guard lock(mutex_);
        inner_.progressed(report);
    }
    void started(const CampaignReport& report) override { inner_.started(report); }
    void broke_off(const CampaignReport& report) override { inner_.broke_off(report); }

    std::atomic<bool> any_found = false;

  private:
    CampaignListener& inner_;
    std::mutex mutex_;
};

struct Batch {
    std::vector<Recipe> recipes;
    std::deque<Trial> trials;
    std::vector<Suspicion> suspicions;
    Tally tally;
};

class Campaign {
  public:
    Campaign(const Language& language, std::span<const Backend* const> backends,
             const CampaignPlan& plan, CampaignListener& listener, CampaignReport report,
             Clock::time_point start)
        : language_(language),
          backends_(backends),
          plan_(plan),
          listener_(listener),
          report_(std::move(report)),
          waiting_(report_.unfinished),
          start_(start),
          end_(std::max(Clock::now(), start + std::chrono::duration_cast<Clock::duration>(
                                                  plan.time.value_or(Seconds(24h * 365 * 100))))),
          ledger_(report_.findings),
          investigator_(language, plan.corpus, ledger_, listener_, end_ + shrinking_grace) {}

    CampaignReport run() {
        report_.state = CampaignReport::State::Running;
        listener_.started(snapshot());
        try {
            const std::jthread reporter(
                [this](const std::stop_token& stop) { tell_progress(stop); });
            for_each_in_parallel(plan_.jobs, plan_.jobs, [&](std::size_t) { work(); });
        } catch (const Interrupted&) {
            return ended(CampaignReport::State::Interrupted);
        } catch (...) {
            listener_.broke_off(ended(CampaignReport::State::Interrupted));
            throw;
        }
        return ended(CampaignReport::State::Complete);
    }

  private:
    CampaignReport ended(CampaignReport::State state) {
        report_.state = state;
        return snapshot();
    }

    /// On a thread of its own, so that a long shrink does not silence it and a slow disk holds up
    /// no job.
    void tell_progress(const std::stop_token& stop) {
        std::mutex unshared;
        std::unique_lock lock(unshared);
        std::condition_variable_any sleeper;
        while (!sleeper.wait_for(lock, stop, 250ms, [&] { return stop.stop_requested(); }))
            listener_.progressed(snapshot());
    }

    [[nodiscard]] double elapsed() const { return Seconds(Clock::now() - start_).count(); }

    [[nodiscard]] CampaignReport snapshot() {
        const std::lock_guard lock(mutex_);
        CampaignReport report = report_;
        report.seconds = elapsed();
        report.findings = ledger_.findings();
        for (const Path& file : investigator_.contested()) {
            if (std::ranges::count(report.contested, file) == 0) report.contested.push_back(file);
        }
        return report;
    }

    [[nodiscard]] bool has_enough() const {
        return failed_ || (plan_.stop_at_first_finding && listener_.any_found);
    }

    /// The next numbers, of which about `programs` belong to this shard.
    std::optional<Stretch> take(std::uint64_t programs) {
        const std::lock_guard lock(mutex_);
        if (has_enough()) return std::nullopt;
        if (!waiting_.empty()) {
            const Stretch again = waiting_.back();
            waiting_.pop_back();
            return again;
        }
        if (Clock::now() >= end_) return std::nullopt;
        Stretch stretch{report_.next_number, report_.next_number};
        for (; programs > 0 && stretch.end < plan_.count.value_or(UINT64_MAX); ++stretch.end) {
            if (plan_.shard.owns(stretch.end)) --programs;
        }
        if (stretch.end == stretch.first) return std::nullopt;
        report_.next_number = stretch.end;
        return report_.unfinished.emplace_back(stretch);
    }

    void finish(Stretch stretch, const Tally& tally) {
        const std::lock_guard lock(mutex_);
        std::erase(report_.unfinished, stretch);
        report_.tally.add(tally);
        checked_ = report_.tally.programs;
        shrinking_seconds_ = report_.tally.stages.shrink;
    }

    void generate(Stretch stretch, Batch& batch) const {
        const std::vector<Traits> triggers = ledger_.triggers();
        for (std::uint64_t number = stretch.first; number < stretch.end; ++number) {
            if (!plan_.shard.owns(number)) continue;
            Recipe recipe{report_.seed, number};
            if (number % unsteered_interval != 0) recipe.avoided = triggers;
            Trial trial;
            {
                const Stopwatch watch(batch.tally.stages.generate);
                trial.program = language_.generate(recipe);
            }
            const Stopwatch watch(batch.tally.stages.oracle);
            trial.expected = trial.program->evaluate({.strict = true, .record_contexts = true});
            const auto excuses = [&](const Backend* backend) {
                return backend->excuse(trial).has_value();
            };
            if (!trial.expected.is_defined() ||
                std::any_of(backends_.begin(), backends_.end(), excuses)) {
                ++batch.tally.without_verdict;
                continue;
            }
            batch.recipes.push_back(std::move(recipe));
            batch.trials.push_back(std::move(trial));
        }
    }

    /// Notes in `ran` which programs the backend built.
    void check(const Backend& backend, Batch& batch, std::vector<bool>& ran) const {
        std::vector<const Trial*> trials;
        for (const Trial& trial : batch.trials) trials.push_back(&trial);
        std::vector<Observation> observed;
        {
            const Stopwatch watch(batch.tally.stages.backend);
            observed = backend.observe(trials, Scrutiny::Memory);
        }
        const std::uint64_t interval = backend.pace().by_hand_interval;
        for (std::size_t index = 0; index < trials.size(); ++index) {
            const Trial& trial = *trials[index];
            const std::uint64_t number = batch.recipes[index].number;
            std::optional<Mismatch> mismatch;
            {
                const Stopwatch watch(batch.tally.stages.compare);
                mismatch = compare(trial.expected, observed[index]);
            }
            if (!mismatch && (number < first_by_hand || number % interval == 0)) {
                const Stopwatch watch(batch.tally.stages.backend);
                observed[index] = backend.run(trial, Patience::Short);
                mismatch = compare(trial.expected, observed[index]);
            }
            if (!mismatch || mismatch->kind != MismatchKind::Build) ran[index] = true;
            if (!mismatch) continue;
            batch.suspicions.push_back({&trial, &backend, batch.recipes[index],
                                        symptom_of(*trial.program, observed[index], mismatch->kind),
                                        elapsed(), checked_ + index + 1});
        }
    }

    void investigate(Batch& batch) {
        const Stopwatch watch(batch.tally.stages.shrink);
        // The smallest is the quickest to shrink, and its trigger may then explain the others.
        std::stable_sort(batch.suspicions.begin(), batch.suspicions.end(),
                         [](const Suspicion& left, const Suspicion& right) {
                             return left.trial->program->lines() < right.trial->program->lines();
                         });
        std::optional<Suspicion> lone;
        for (const Suspicion& suspicion : batch.suspicions) {
            const bool can_spare =
                Clock::now() < end_ &&
                shrinking_seconds_ < 0.3 * elapsed() * static_cast<double>(plan_.jobs);
            if (investigator_.dismiss(suspicion,
                                      can_spare ? Ledger::Audit::Sometimes : Ledger::Audit::Never))
                continue;
            if (has_enough() || Clock::now() > end_ + examining_grace) {
                ++batch.tally.unexamined;
            } else if (!investigator_.pursue(suspicion)) {
                ++batch.tally.unconfirmed;
                lone = suspicion;
            }
        }
        // If another program of the batch fails, that one may have damaged the process.
        if (!lone || batch.tally.unconfirmed < batch.suspicions.size() || batches_pursued_++ >= 3)
            return;
        std::vector<const Trial*> company;
        for (const Trial& trial : batch.trials) {
            if (&trial == lone->trial) break;
            company.push_back(&trial);
        }
        if (investigator_.pursue_with(*lone, company)) --batch.tally.unconfirmed;
    }

    /// Batches grow while they are quick and clean: a failure costs more in a large one.
    [[nodiscard]] std::uint64_t next_size(std::uint64_t size, const Batch& batch) const {
        std::size_t lines = SIZE_MAX;
        for (const Backend* backend : backends_)
            lines = std::min(lines, backend->pace().batch_lines);
        const auto spoil = std::count_if(batch.suspicions.begin(), batch.suspicions.end(),
                                         [](const Suspicion& each) {
                                             return each.symptom.kind == Symptom::Class::Build ||
                                                    each.symptom.kind == Symptom::Class::Timeout;
                                         });
        if (spoil > 1 || batch.suspicions.size() > 4 || batch.tally.stages.backend > 3)
            return std::max<std::uint64_t>(size / 2, 1);
        if (spoil > 0 || batch.tally.lines == 0) return size;
        return std::clamp<std::uint64_t>(lines * batch.tally.programs / batch.tally.lines, 1,
                                         2 * size);
    }

    void work() try {
        for (std::uint64_t size = 2; const auto stretch = take(size);) {
            Batch batch;
            generate(*stretch, batch);
            std::vector<bool> ran(batch.trials.size());
            for (const Backend* backend : backends_) check(*backend, batch, ran);
            for (std::size_t index = 0; index < ran.size(); ++index) {
                if (!ran[index]) continue;
                ++batch.tally.programs;
                batch.tally.lines += batch.trials[index].program->lines();
                batch.tally.add(batch.trials[index].expected.coverage);
            }
            investigate(batch);
            finish(*stretch, batch.tally);
            size = next_size(size, batch);
        }
    } catch (...) {
        failed_ = true;
        throw;
    }

    const Language& language_;
    std::span<const Backend* const> backends_;
    const CampaignPlan& plan_;
    SerialListener listener_;

    std::mutex mutex_;
    CampaignReport report_;
    /// What an earlier run left unfinished.
    std::vector<Stretch> waiting_;

    Clock::time_point start_;
    Clock::time_point end_;
    std::atomic<std::uint64_t> checked_ = report_.tally.programs;
    std::atomic<double> shrinking_seconds_ = 0;
    std::atomic<int> batches_pursued_ = 0;
    std::atomic<bool> failed_ = false;
    Ledger ledger_;
    Investigator investigator_;
};

std::vector<std::string> backend_names(std::span<const Backend* const> backends) {
    std::vector<std::string> names;
    for (const Backend* backend : backends) names.push_back(backend->name());
    return names;
}

}  // namespace

Limits CampaignPlan::limits() const {
    return {count, time ? std::optional(time->count()) : std::nullopt};
}

bool goes_on_from(const CampaignReport& earlier, const Language& language,
                  std::span<const Backend* const> backends, const CampaignPlan& plan) {
    const Limits limits = plan.limits();
    const bool leaves_work =
        limits == earlier.limits || (earlier.next_number <= limits.count.value_or(UINT64_MAX) &&
                                     (!limits.seconds || earlier.seconds < *limits.seconds));
    return earlier.state != CampaignReport::State::Complete && !earlier.merged && leaves_work &&
           earlier.language == language.name() && earlier.dialect == language.dialect() &&
           earlier.backends == backend_names(backends) && earlier.shard == plan.shard &&
           (plan.seed_drawn || earlier.seed == plan.seed);
}

CampaignReport run_campaign(const Language& language, std::span<const Backend* const> backends,
                            const CampaignPlan& plan, CampaignListener& listener,
                            std::optional<CampaignReport> earlier) {
    if (!earlier) {
        earlier = {.language = std::string(language.name()),
                   .dialect = std::string(language.dialect()),
                   .backends = backend_names(backends),
                   .seed = plan.seed,
                   .seed_drawn = plan.seed_drawn,
                   .shard = plan.shard};
    }
    earlier->limits = plan.limits();
    try {
        replay_known_findings(language, backends, plan, *earlier);
    } catch (const Interrupted&) {
        earlier->state = CampaignReport::State::Interrupted;
        return *earlier;
    }
    const auto start =
        Clock::now() - std::chrono::duration_cast<Clock::duration>(Seconds(earlier->seconds));
    return Campaign(language, backends, plan, listener, std::move(*earlier), start).run();
}

}  // namespace pmc::harness
