// The main loop of `pmc fuzz`. Start at `run_campaign`, at the end of the file, which replays the
// corpus and then runs `Campaign::work` on each job. A job repeats these steps:
//
// 1. `claim_range` takes the next range of program numbers. A program is determined by the seed,
//    its number and the triggers that it avoids.
// 2. `generate` fills a batch, steering most programs away from the triggers of known bugs.
// 3. `Batch::check` runs the batch on each backend, and returns the suspected failures.
// 4. `handle_failures` counts the duplicates, and has the FailureHandler confirm, shrink and store
//    the others.
// 5. `finish` adds the batch's counts to the report.
//
// The report is the whole state of the campaign, and `mutex_` guards it. A range stays in its
// `unfinished` list from step 1 to step 5, so a campaign can resume from any snapshot. A separate
// thread passes snapshots to the listener.

#include "harness/campaign/campaign.hpp"

#include <malloc.h>
#include <pthread.h>

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <mutex>
#include <thread>

#include "harness/campaign/batch.hpp"
#include "harness/campaign/known_findings.hpp"
#include "harness/campaign/stopwatch.hpp"
#include "harness/findings/failure_handler.hpp"
#include "support/error.hpp"
#include "support/parallel.hpp"

namespace pmc::harness {
namespace {

using namespace std::chrono_literals;
using Seconds = std::chrono::duration<double>;

/// How long after the time limit a suspected failure is still examined, and still shrunk.
constexpr auto examining_grace = 20s;
constexpr auto shrinking_grace = 45s;
/// One program in this many is not steered away from known bugs, so that duplicates are counted and
/// a second bug with the same trigger can be found.
constexpr std::uint64_t unsteered_interval = 23;

/// By default glibc raises its mmap threshold until a batch's buffers lie among the small blocks,
/// which fragments the heap over a long campaign.
void keep_large_buffers_off_the_heap() {
    mallopt(M_MMAP_THRESHOLD, 128 << 10);
    mallopt(M_TRIM_THRESHOLD, 32 << 20);
}

/// Serialises the calls that concurrent jobs make to a listener.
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
    void aborted(const CampaignReport& report) override { inner_.aborted(report); }

    std::atomic<bool> any_found = false;

  private:
    CampaignListener& inner_;
    std::mutex mutex_;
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
          deduplicator_(report_.findings),
          failure_handler_(language, plan.corpus, deduplicator_, listener_,
                           end_ + shrinking_grace) {}

    CampaignReport run() {
        report_.state = CampaignReport::State::Running;
        keep_large_buffers_off_the_heap();
        listener_.started(snapshot());
        try {
            const std::jthread reporter(
                [this](const std::stop_token& stop) { report_progress(stop); });
            for_each_in_parallel(plan_.jobs, plan_.jobs, [&](std::size_t) { work(); });
        } catch (const Interrupted&) {
            return ended(CampaignReport::State::Interrupted);
        } catch (...) {
            listener_.aborted(ended(CampaignReport::State::Interrupted));
            throw;
        }
        return ended(CampaignReport::State::Complete);
    }

  private:
    CampaignReport ended(CampaignReport::State state) {
        report_.state = state;
        return snapshot();
    }

    /// Runs on its own thread, so that progress is reported during a long shrink and a slow disk
    /// does not block a job.
    void report_progress(const std::stop_token& stop) {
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
        report.findings = deduplicator_.findings();
        for (const Path& file : failure_handler_.contested()) {
            if (std::ranges::count(report.contested, file) == 0) report.contested.push_back(file);
        }
        return report;
    }

    [[nodiscard]] bool should_stop() const {
        return failed_ || (plan_.stop_at_first_finding && listener_.any_found);
    }

    /// Claims the next range of numbers, of which about `programs` belong to this shard. Ranges
    /// that an earlier run left unfinished come first.
    std::optional<NumberRange> claim_range(std::uint64_t programs) {
        const std::lock_guard lock(mutex_);
        if (should_stop()) return std::nullopt;
        if (!waiting_.empty()) {
            const NumberRange again = waiting_.back();
            waiting_.pop_back();
            return again;
        }
        if (Clock::now() >= end_) return std::nullopt;
        NumberRange range{report_.next_number, report_.next_number};
        for (; programs > 0 && range.end < plan_.count.value_or(UINT64_MAX); ++range.end) {
            if (plan_.shard.owns(range.end)) --programs;
        }
        if (range.end == range.first) return std::nullopt;
        report_.next_number = range.end;
        return report_.unfinished.emplace_back(range);
    }

    void finish(NumberRange range, const Tally& tally) {
        const std::lock_guard lock(mutex_);
        std::erase(report_.unfinished, range);
        report_.tally.add(tally);
        checked_ = report_.tally.programs;
        shrinking_seconds_ = report_.tally.stages.shrink;
    }

    void generate(NumberRange range, Batch& batch) const {
        const std::vector<Features> triggers = deduplicator_.triggers();
        for (std::uint64_t number = range.first; number < range.end; ++number) {
            if (!plan_.shard.owns(number)) continue;
            Recipe recipe{report_.seed, number};
            if (number % unsteered_interval != 0) recipe.avoided = triggers;
            for (const Backend* backend : backends_) {
                for (const Features& unsupported : backend->capabilities().unsupported)
                    recipe.avoided.push_back(unsupported);
            }
            batch.add(std::move(recipe));
        }
    }

    void handle_failures(std::vector<SuspectedFailure>& suspects, Batch& batch) {
        const Stopwatch watch(batch.tally().stages.shrink);
        for (SuspectedFailure& suspect : suspects) {
            suspect.seconds = elapsed();
            suspect.programs += checked_;
        }
        // Start with the smallest program: it shrinks fastest, and its trigger may explain the
        // others.
        std::stable_sort(suspects.begin(), suspects.end(),
                         [](const SuspectedFailure& left, const SuspectedFailure& right) {
                             return left.trial->program->lines() < right.trial->program->lines();
                         });
        std::optional<SuspectedFailure> unreproduced;
        for (const SuspectedFailure& suspect : suspects) {
            const bool has_time_to_audit =
                Clock::now() < end_ &&
                shrinking_seconds_ < 0.3 * elapsed() * static_cast<double>(plan_.jobs);
            if (failure_handler_.count_if_duplicate(suspect, has_time_to_audit
                                                                 ? Deduplicator::Audit::Sometimes
                                                                 : Deduplicator::Audit::Never))
                continue;
            if (should_stop() || Clock::now() > end_ + examining_grace) {
                ++batch.tally().unexamined;
            } else if (!failure_handler_.confirm_and_record(suspect)) {
                ++batch.tally().unconfirmed;
                unreproduced = suspect;
            }
        }
        // A failure that does not reproduce alone may depend on the programs before it, so try them
        // together. Skip that if another failure in the batch was real, since that program may have
        // corrupted the process.
        if (!unreproduced || batch.tally().unconfirmed < suspects.size() ||
            batch_confirmations_ >= 3 || !batch.reproduces(*unreproduced))
            return;
        ++batch_confirmations_;
        if (failure_handler_.confirm_with_predecessors(*unreproduced,
                                                       batch.predecessors_of(unreproduced->trial)))
            --batch.tally().unconfirmed;
    }

    [[nodiscard]] std::size_t most_batch_lines() const {
        std::size_t lines = SIZE_MAX;
        for (const Backend* backend : backends_)
            lines = std::min(lines, backend->capabilities().batch_lines);
        return lines;
    }

    void work() try {
        for (BatchSize size(most_batch_lines()); const auto range = claim_range(size.programs());) {
            Batch batch(language_, backends_);
            generate(*range, batch);
            std::vector<SuspectedFailure> suspects = batch.check();
            // Name the thread, so that profilers and `top -H` can tell shrinking from checking.
            pthread_setname_np(pthread_self(), "pmc-shrink");
            handle_failures(suspects, batch);
            pthread_setname_np(pthread_self(), "pmc");
            finish(*range, batch.tally());
            size.learn(batch.cost(suspects));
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
    /// The ranges that an earlier run left unfinished, and that no job has claimed yet.
    std::vector<NumberRange> waiting_;

    Clock::time_point start_;
    Clock::time_point end_;
    std::atomic<std::uint64_t> checked_ = report_.tally.programs;
    std::atomic<double> shrinking_seconds_ = 0;
    std::atomic<int> batch_confirmations_ = 0;
    std::atomic<bool> failed_ = false;
    Deduplicator deduplicator_;
    FailureHandler failure_handler_;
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

bool can_resume(const CampaignReport& earlier, const Language& language,
                std::span<const Backend* const> backends, const CampaignPlan& plan) {
    const Limits limits = plan.limits();
    const bool leaves_work =
        limits == earlier.limits || (earlier.next_number <= limits.count.value_or(UINT64_MAX) &&
                                     (!limits.seconds || earlier.seconds < *limits.seconds));
    return earlier.state != CampaignReport::State::Complete && !earlier.merged && leaves_work &&
           earlier.language == language.name && earlier.dialect == language.dialect &&
           earlier.backends == backend_names(backends) && earlier.shard == plan.shard &&
           (plan.seed_drawn || earlier.seed == plan.seed);
}

CampaignReport run_campaign(const Language& language, std::span<const Backend* const> backends,
                            const CampaignPlan& plan, CampaignListener& listener,
                            std::optional<CampaignReport> earlier) {
    if (!earlier) {
        earlier = {.language = std::string(language.name),
                   .dialect = std::string(language.dialect),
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
