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

/// Against a compiler that is slow to start, the sample that is run by hand could take longer than
/// its batch. It gets half of the batch's time, or half of this.
constexpr double sampling_seconds = 0.4;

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

std::vector<std::optional<Observation>> Batch::observe(std::size_t backend) {
    const BatchRunner& runner = backends_[backend]->batch_runner();
    std::vector<std::optional<Observation>> observations(members_.size());
    const auto observe_those = [&](double& seconds, const auto& is_chosen) {
        const Stopwatch watch(seconds);
        std::vector<const Trial*> trials;
        std::vector<std::size_t> places;
        for (std::size_t index = 0; index < members_.size(); ++index) {
            const Trial& trial = members_[index].trial;
            // A rolling batch runs each program unchanged.
            if (!is_chosen(members_[index]) ||
                (!rolling_[backend] &&
                 (trial.program->must_run_alone() || runner.needs_own_call(trial))))
                continue;
            trials.push_back(&trial);
            places.push_back(index);
        }
        if (trials.empty()) return;
        std::vector<Observation> observed = rolling_[backend]
                                                ? rolling_[backend]->observe(trials)
                                                : runner.observe(trials, ObservationLevel::Memory);
        for (std::size_t index = 0; index < places.size(); ++index)
            observations[places[index]] = std::move(observed[index]);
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

void Batch::check_on(std::size_t backend, const SingleCalls& limits,
                     std::vector<WaitingFailure>& failures) {
    std::vector<std::optional<Observation>> observations = observe(backend);
    const std::uint64_t interval = backends_[backend]->capabilities().by_hand_interval;
    double sampled_seconds = 0;
    double alone_seconds = 0;
    const auto may_call = [&](double spent, std::optional<double> allowed) {
        return Clock::now() < limits.deadline &&
               (!allowed || spent < std::max(*allowed, observing_seconds_));
    };
    bool is_first_failure = true;
    for (std::size_t index = 0; index < members_.size(); ++index) {
        Member& member = members_[index];
        std::optional<Observation>& observed = observations[index];
        const auto judge = [&] {
            const Stopwatch watch(tally_.stages.compare);
            return observed ? compare(member.trial.expected, *observed) : std::nullopt;
        };
        const auto run_by_hand = [&](double& seconds) {
            const Stopwatch watch(seconds);
            observed = backends_[backend]->run(full_trial(member), Timeout::Short);
        };
        std::optional<Mismatch> mismatch = judge();
        const bool must_run_alone = !observed;
        const bool is_called = must_run_alone ? may_call(alone_seconds, limits.seconds)
                                              : is_run_by_hand(member.planned.number, interval) &&
                                                    may_call(2 * sampled_seconds, sampling_seconds);
        if (!mismatch && is_called) {
            run_by_hand(must_run_alone ? alone_seconds : sampled_seconds);
            mismatch = judge();
        }
        if (!observed) continue;
        if (!mismatch || mismatch->kind != MismatchKind::Build) member.ran = true;
        if (!mismatch) continue;
        const Trial& trial = full_trial(member);
        const Symptom symptom = symptom_of(*trial.program, *observed, mismatch->kind);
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
    tally_.stages.backend += sampled_seconds + alone_seconds;
}

std::vector<WaitingFailure> Batch::check(const SingleCalls& limits) {
    std::vector<WaitingFailure> failures;
    for (std::size_t backend = 0; backend < backends_.size(); ++backend)
        check_on(backend, limits, failures);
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
