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

/// After the time is up: until when a suspicion is still taken up, and until when it is shrunk.
constexpr auto examining_grace = 20s;
constexpr auto shrinking_grace = 45s;
/// One program in this many is not steered away from known bugs, so that their repeats are counted
/// and a second bug behind the same trigger can show.
constexpr std::uint64_t unsteered_interval = 23;

/// Left to itself, glibc raises its mmap threshold until a batch's buffers lie among the small
/// blocks, and the heap then fragments all night.
void keep_large_buffers_off_the_heap() {
    mallopt(M_MMAP_THRESHOLD, 128 << 10);
    mallopt(M_TRIM_THRESHOLD, 32 << 20);
}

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
        report.findings = deduplicator_.findings();
        for (const Path& file : failure_handler_.contested()) {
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
        const std::vector<Features> triggers = deduplicator_.triggers();
        for (std::uint64_t number = stretch.first; number < stretch.end; ++number) {
            if (!plan_.shard.owns(number)) continue;
            Recipe recipe{report_.seed, number};
            if (number % unsteered_interval != 0) recipe.avoided = triggers;
            for (const Backend* backend : backends_) {
                for (const Features& spot : backend->capabilities().unsupported)
                    recipe.avoided.push_back(spot);
            }
            batch.add(std::move(recipe));
        }
    }

    void investigate(std::vector<Suspicion>& suspicions, Batch& batch) {
        const Stopwatch watch(batch.tally().stages.shrink);
        for (Suspicion& suspicion : suspicions) {
            suspicion.seconds = elapsed();
            suspicion.programs += checked_;
        }
        // The smallest is the quickest to shrink, and its trigger may then explain the others.
        std::stable_sort(suspicions.begin(), suspicions.end(),
                         [](const Suspicion& left, const Suspicion& right) {
                             return left.trial->program->lines() < right.trial->program->lines();
                         });
        std::optional<Suspicion> lone;
        for (const Suspicion& suspicion : suspicions) {
            const bool can_spare =
                Clock::now() < end_ &&
                shrinking_seconds_ < 0.3 * elapsed() * static_cast<double>(plan_.jobs);
            if (failure_handler_.dismiss(suspicion, can_spare ? Deduplicator::Audit::Sometimes
                                                              : Deduplicator::Audit::Never))
                continue;
            if (has_enough() || Clock::now() > end_ + examining_grace) {
                ++batch.tally().unexamined;
            } else if (!failure_handler_.pursue(suspicion)) {
                ++batch.tally().unconfirmed;
                lone = suspicion;
            }
        }
        // If another program of the batch fails, that one may have damaged the process.
        if (!lone || batch.tally().unconfirmed < suspicions.size() || batches_pursued_ >= 3 ||
            !batch.shows_again(*lone))
            return;
        ++batches_pursued_;
        if (failure_handler_.pursue_with(*lone, batch.company_of(lone->trial)))
            --batch.tally().unconfirmed;
    }

    [[nodiscard]] std::size_t most_batch_lines() const {
        std::size_t lines = SIZE_MAX;
        for (const Backend* backend : backends_)
            lines = std::min(lines, backend->capabilities().batch_lines);
        return lines;
    }

    void work() try {
        for (BatchSize size(most_batch_lines()); const auto stretch = take(size.programs());) {
            Batch batch(language_, backends_);
            generate(*stretch, batch);
            std::vector<Suspicion> suspicions = batch.check();
            // Profilers and `top -H` then tell shrinking from checking.
            pthread_setname_np(pthread_self(), "pmc-shrink");
            investigate(suspicions, batch);
            pthread_setname_np(pthread_self(), "pmc");
            finish(*stretch, batch.tally());
            size.learn(batch.cost(suspicions));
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

bool goes_on_from(const CampaignReport& earlier, const Language& language,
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
