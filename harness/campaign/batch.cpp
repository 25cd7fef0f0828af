// Checks many generated programs with few calls of a compiler.
//
// `add` generates a program and evaluates it under the oracle. `check` then calls `check_on` for
// each backend, which runs the batch through `observe` and compares each program's observation with
// the oracle's. A batch wraps its programs in observing code, so a sample of them is also run "by
// hand": alone and unchanged, as a user would run it.
//
// A mismatch here blames nobody yet. It is returned as a suspected failure, which the failure
// handler must confirm with the program alone.
//
// A backend with a rolling batch compiles each program as it is added. If every backend has one,
// the program is dropped at once, and `full_trial` regenerates it from its recipe when needed.

#include "harness/campaign/batch.hpp"

#include <algorithm>
#include <functional>

#include "harness/campaign/stopwatch.hpp"
#include "harness/check/compare.hpp"

namespace pmc::harness {
namespace {

/// The first programs are all run by hand as well, to catch at once a compiler that is wrong only
/// in a real `main`. Those bugs are rare, so later programs are sampled less often.
bool is_run_by_hand(std::uint64_t number, std::uint64_t interval) {
    return number < 3 || number % (number < 16 * interval ? interval : 4 * interval) == 0;
}

}  // namespace

Batch::Batch(const Language& language, std::span<const Backend* const> backends)
    : language_(language), backends_(backends) {
    for (const Backend* backend : backends)
        rolling_.push_back(backend->batch_runner().rolling_batch(ObservationLevel::Memory));
}

void Batch::add(NumberedRecipe planned) {
    Trial trial;
    {
        const Stopwatch watch(tally_.stages.generate);
        trial.program = language_.generate(planned.recipe);
    }
    {
        const Stopwatch watch(tally_.stages.oracle);
        trial.expected = trial.program->evaluate({.strict = true, .record_contexts = true});
    }
    const auto excuses = [&](const Backend* backend) { return backend->excuse(trial).has_value(); };
    if (!trial.expected.has_verdict() || std::any_of(backends_.begin(), backends_.end(), excuses)) {
        ++tally_.without_verdict;
        return;
    }
    for (const auto& rolling : rolling_) {
        const Stopwatch watch(observing_seconds_);
        if (rolling) rolling->add(trial);
    }
    const Stopwatch watch(tally_.stages.generate);
    const std::size_t lines = trial.program->lines();
    // Free the program, so that the next one reuses its memory while that is still in the cache.
    if (std::count(rolling_.begin(), rolling_.end(), nullptr) == 0) trial.program = nullptr;
    members_.push_back({std::move(planned), std::move(trial), lines});
}

const Trial& Batch::full_trial(Member& member) {
    if (!member.trial.program) member.trial.program = language_.generate(member.planned.recipe);
    return member.trial;
}

std::vector<Observation> Batch::observe(std::size_t backend) {
    std::vector<Observation> observations(members_.size());
    const auto observe_those = [&](double& seconds, const auto& is_chosen) {
        const Stopwatch watch(seconds);
        std::vector<const Trial*> trials;
        for (const Member& member : members_) {
            if (is_chosen(member)) trials.push_back(&member.trial);
        }
        if (trials.empty()) return;
        std::vector<Observation> observed =
            rolling_[backend]
                ? rolling_[backend]->observe(trials)
                : backends_[backend]->batch_runner().observe(trials, ObservationLevel::Memory);
        for (std::size_t index = 0, next = 0; index < members_.size(); ++index) {
            if (is_chosen(members_[index])) observations[index] = std::move(observed[next++]);
        }
    };
    const auto is_steered = [](const Member& member) { return !member.planned.may_repeat; };
    if (rolling_[backend] || members_.empty() ||
        members_.front().planned.recipe.size == Recipe::smallest_size) {
        observe_those(observing_seconds_, [](const Member&) { return true; });
    } else {
        // The few programs that may trigger a known bug get a batch of their own, because isolating
        // a build failure in a large batch takes many compiler calls.
        observe_those(observing_seconds_, is_steered);
        observe_those(tally_.stages.backend, std::not_fn(is_steered));
    }
    return observations;
}

void Batch::check_on(std::size_t backend, Clock::time_point deadline,
                     std::vector<WaitingFailure>& failures) {
    std::vector<Observation> observed = observe(backend);
    const std::uint64_t interval = backends_[backend]->capabilities().by_hand_interval;
    // Against a compiler that is slow to start, the sample would take longer than the batch.
    const double sampling_seconds = std::max(observing_seconds_ / 2, 0.3);
    double sampled_seconds = 0;
    bool is_first_failure = true;
    for (std::size_t index = 0; index < members_.size(); ++index) {
        Member& member = members_[index];
        std::optional<Mismatch> mismatch;
        {
            const Stopwatch watch(tally_.stages.compare);
            mismatch = compare(member.trial.expected, observed[index]);
        }
        // A rolling batch runs each program unchanged.
        const bool must_run_alone = !rolling_[backend] && member.trial.program->must_run_alone();
        const bool is_sampled =
            is_run_by_hand(member.planned.number, interval) && sampled_seconds < sampling_seconds;
        if (!mismatch && (must_run_alone || is_sampled) && Clock::now() < deadline) {
            const Stopwatch watch(must_run_alone ? tally_.stages.backend : sampled_seconds);
            observed[index] = backends_[backend]->run(full_trial(member), Timeout::Short);
            mismatch = compare(member.trial.expected, observed[index]);
        }
        if (!mismatch || mismatch->kind != MismatchKind::Build) member.ran = true;
        if (!mismatch) continue;
        const Trial& trial = full_trial(member);
        const Symptom symptom = symptom_of(*trial.program, observed[index], mismatch->kind);
        member.symptom = symptom;
        WaitingFailure& failure =
            failures.emplace_back(WaitingFailure{.suspect = {.trial = trial,
                                                             .backend = backends_[backend],
                                                             .recipe = member.planned.recipe,
                                                             .symptom = symptom,
                                                             .programs = index + 1},
                                                 .number = member.planned.number,
                                                 .features = trial.program->features()});
        // A later failure may be the work of this one, which can have corrupted the process.
        if (!std::exchange(is_first_failure, false)) continue;
        for (const Member& earlier : std::span(members_).first(index + 1))
            failure.batch.push_back(earlier.planned);
    }
    tally_.stages.backend += sampled_seconds;
}

std::vector<WaitingFailure> Batch::check(Clock::time_point deadline) {
    std::vector<WaitingFailure> failures;
    for (std::size_t backend = 0; backend < backends_.size(); ++backend)
        check_on(backend, deadline, failures);
    tally_.stages.backend += observing_seconds_;
    for (const Member& member : members_) {
        if (!member.ran) continue;
        ++tally_.programs;
        tally_.lines += member.lines;
        tally_.add(member.trial.expected.coverage);
    }
    for (WaitingFailure& failure : failures) {
        const Member& member = members_[failure.suspect.programs - 1];
        failure.lines = member.ran ? member.lines : 0;
    }
    return failures;
}

std::vector<const Trial*> Batch::predecessors_of(std::uint64_t number) {
    std::vector<const Trial*> predecessors;
    for (Member& member : members_) {
        if (member.planned.number == number) break;
        predecessors.push_back(&full_trial(member));
    }
    return predecessors;
}

BatchSize::Cost Batch::cost() const {
    const auto costly = std::ranges::count_if(members_, [](const Member& member) {
        return !member.planned.may_repeat && member.symptom && member.symptom->is_costly();
    });
    return {tally_.lines, observing_seconds_, costly > 1};
}

}  // namespace pmc::harness
