// The main loop of `pmc fuzz`. Start at `run_campaign`, at the end of the file, which replays the
// corpus and then runs `Campaign::work` on each job. A job repeats these steps:
//
// 1. `claim_range` takes the next range of program numbers, and the Schedule gives each its recipe.
// 2. `check_batch` generates those programs, runs them on each backend, and puts the suspected
//    failures in the FailureQueue.
// 3. The job takes failures from the queue, which has them confirmed, shrunk and stored. It does so
//    only while its Budget allows, so that checking never starves.
//
// The report is the whole state of the campaign, and `mutex_` guards it. A range stays in its
// `unfinished` list until its batch is checked, and a snapshot adds the programs in the queue. So a
// campaign can resume from any snapshot. A separate thread passes snapshots to the listener.

#include "harness/campaign/campaign.hpp"

#include <malloc.h>
#include <pthread.h>

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <mutex>
#include <thread>

#include "harness/campaign/batch.hpp"
#include "harness/campaign/deadlines.hpp"
#include "harness/campaign/failure_queue.hpp"
#include "harness/campaign/known_findings.hpp"
#include "harness/campaign/stopwatch.hpp"
#include "harness/findings/failure_handler.hpp"
#include "harness/findings/pattern_file.hpp"
#include "support/error.hpp"
#include "support/parallel.hpp"

namespace pmc::harness {
namespace {

using namespace std::chrono_literals;
using Seconds = std::chrono::duration<double>;

Clock::duration as_duration(Seconds seconds) {
    return std::chrono::duration_cast<Clock::duration>(seconds);
}

/// How one job has spent its time.
struct Budget {
    double checking_seconds = 0;
    double shrinking_seconds = 0;

    [[nodiscard]] bool allows_shrinking() const {
        return shrinking_seconds <= 3 * checking_seconds;
    }
    [[nodiscard]] Backlog::Audits audits() const {
        return shrinking_seconds <= checking_seconds ? Backlog::Audits::Taken
                                                     : Backlog::Audits::Left;
    }
};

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
             const Deadlines& deadlines, std::vector<UnfinishedFinding> unfinished)
        : language_(language),
          backends_(backends),
          plan_(plan),
          listener_(listener),
          report_(std::move(report)),
          waiting_(report_.unfinished),
          start_(Clock::now() - as_duration(Seconds(report_.seconds))),
          deadlines_(deadlines),
          end_(std::min(start_ + as_duration(plan.time.value_or(Seconds(24h * 365 * 100))),
                        deadlines.starting())),
          schedule_(language, backends, report_),
          deduplicator_(report_.findings),
          failure_handler_(language, plan.corpus, deduplicator_, listener_,
                           deadlines.experimenting()),
          queue_(language, deduplicator_, failure_handler_, std::move(unfinished)) {}

    CampaignReport run() {
        report_.state = CampaignReport::State::Running;
        keep_large_buffers_off_the_heap();
        listener_.started(snapshot());
        try {
            const std::jthread reporter(
                [this](const std::stop_token& stop) { report_progress(stop); });
            for_each_in_parallel(plan_.jobs, plan_.jobs, [&](std::size_t) { work(); });
        } catch (const Interrupted&) {
            if (!has_overrun_) return ended(CampaignReport::State::Interrupted);
            report_.unfinished.clear();
        } catch (...) {
            listener_.aborted(ended(CampaignReport::State::Interrupted));
            throw;
        }
        queue_.give_up();
        return ended(CampaignReport::State::Complete);
    }

  private:
    CampaignReport ended(CampaignReport::State state) {
        report_.state = state;
        CampaignReport report = snapshot();
        // Duplicates may have taught a finding more triggers.
        for (const Finding& finding : report.findings) {
            if (finding.novelty == Finding::Novelty::New) store_pattern(finding);
        }
        return report;
    }

    /// Runs on its own thread, so that progress is reported during a long shrink and a slow disk
    /// does not block a job.
    void report_progress(const std::stop_token& stop) {
        std::mutex unshared;
        std::unique_lock lock(unshared);
        std::condition_variable_any sleeper;
        while (!sleeper.wait_for(lock, stop, 250ms, [&] { return stop.stop_requested(); })) {
            if (plan_.on_overrun && Clock::now() >= deadlines_.last() &&
                !has_overrun_.exchange(true))
                plan_.on_overrun();
            listener_.progressed(snapshot());
        }
    }

    [[nodiscard]] double elapsed() const { return Seconds(Clock::now() - start_).count(); }

    [[nodiscard]] CampaignReport snapshot() {
        const std::lock_guard lock(mutex_);
        CampaignReport report = report_;
        report.seconds = elapsed();
        queue_.add_to(report);
        report.findings = deduplicator_.findings();
        for (const auto& [file, stored] : failure_handler_.contested()) {
            report.contested_cases.emplace(file.filename(), stored);
            if (std::ranges::count(report.contested, file) == 0) report.contested.push_back(file);
        }
        return report;
    }

    [[nodiscard]] bool should_stop() const {
        return failed_ || (plan_.stop_at_first_finding && listener_.any_found);
    }

    /// Claims the next range of numbers, of which about `programs` belong to this shard if they are
    /// random programs. Ranges that an earlier run left unfinished come first.
    std::optional<NumberRange> claim_range(std::uint64_t programs) {
        const std::lock_guard lock(mutex_);
        if (should_stop()) return std::nullopt;
        if (!waiting_.empty() && Clock::now() < deadlines_.starting()) {
            const NumberRange again = waiting_.back();
            waiting_.pop_back();
            return again;
        }
        NumberRange range{report_.next_number, report_.next_number};
        if (Clock::now() >= end_ && (range.first > 0 || plan_.time == 0s)) return std::nullopt;
        std::uint64_t limit = plan_.count.value_or(UINT64_MAX);
        if (range.first < schedule_.small_programs()) {
            programs = schedule_.small_batch(range.first);
            limit = schedule_.small_programs();
        }
        for (; programs > 0 && range.end < limit; ++range.end) {
            if (plan_.shard.owns(range.end)) --programs;
        }
        if (range.end == range.first) return std::nullopt;
        report_.next_number = range.end;
        return report_.unfinished.emplace_back(range);
    }

    /// False if no program is left to check.
    bool check_batch(BatchSize& size, Budget& budget) {
        const Stopwatch watch(budget.checking_seconds);
        const std::optional<NumberRange> range = claim_range(size.programs());
        if (!range) return false;
        Batch batch(language_, backends_);
        for (NumberedRecipe& each : schedule_.recipes(*range, deduplicator_.avoided()))
            batch.add(std::move(each));
        const bool is_small = range->first < schedule_.small_programs();
        SingleCalls limits{deadlines_.starting()};
        // With a count, every program has to be checked.
        if (!plan_.count) limits.seconds = is_small ? 4.0 : 1.0;
        std::vector<WaitingFailure> failures = batch.check(limits);
        if (!is_small) size.learn(batch.cost());

        const std::lock_guard lock(mutex_);
        for (WaitingFailure& failure : failures) {
            failure.suspect.seconds = elapsed();
            failure.suspect.programs += report_.tally.programs;
        }
        schedule_.learn(batch.tally().programs, queue_.add(std::move(failures)));
        std::erase(report_.unfinished, *range);
        report_.tally.add(batch.tally());
        return true;
    }

    /// False if no failure is waiting, or it is too late for one.
    bool handle_failure(Backlog::Audits audits, Budget& budget) {
        if (should_stop() || (Clock::now() >= deadlines_.starting() && !deduplicator_.empty()))
            return false;
        double seconds = 0;
        {
            const Stopwatch watch(seconds);
            // Name the thread, so that profilers and `top -H` can tell shrinking from checking.
            pthread_setname_np(pthread_self(), "pmc-shrink");
            const bool was_waiting = queue_.handle_next(audits);
            pthread_setname_np(pthread_self(), "pmc");
            if (!was_waiting) return false;
        }
        budget.shrinking_seconds += seconds;
        const std::lock_guard lock(mutex_);
        report_.tally.stages.shrink += seconds;
        return true;
    }

    void work() try {
        BatchSize size(schedule_.batch_lines());
        Budget budget;
        do {
            while (budget.allows_shrinking() && Clock::now() < end_ &&
                   handle_failure(budget.audits(), budget)) {
            }
        } while (check_batch(size, budget));
        while (handle_failure(Backlog::Audits::Left, budget)) {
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
    Deadlines deadlines_;
    /// No batch begins after this.
    Clock::time_point end_;
    std::atomic<bool> failed_ = false;
    std::atomic<bool> has_overrun_ = false;
    Schedule schedule_;
    Deduplicator deduplicator_;
    FailureHandler failure_handler_;
    FailureQueue queue_;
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
        // A short campaign keeps half its count for random programs.
        earlier->small_programs =
            std::min(language.small_program_count(), plan.count.value_or(UINT64_MAX) / 2);
    }
    earlier->limits = plan.limits();
    const Deadlines deadlines(plan, Seconds(earlier->seconds));
    std::vector<UnfinishedFinding> unfinished;
    try {
        unfinished =
            replay_known_findings(language, backends, plan, deadlines.starting(), *earlier);
    } catch (const Interrupted&) {
        earlier->state = CampaignReport::State::Interrupted;
        return *earlier;
    }
    return Campaign(language, backends, plan, listener, std::move(*earlier), deadlines,
                    std::move(unfinished))
        .run();
}

}  // namespace pmc::harness
