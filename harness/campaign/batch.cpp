// Checks many generated programs with few calls of a compiler.
//
// `add` generates a program and evaluates it under the oracle. `check` then calls `check_on` for
// each backend, which runs the batch through `observe` and compares each program's observation with
// the oracle's. A batch wraps its programs in observing code, so a sample of them is also run "by
// hand": alone and unchanged, as a user would run it.
//
// A mismatch here blames nobody yet. It is returned as a SuspectedFailure, which the failure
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

void Batch::add(Recipe recipe) {
    Trial trial;
    {
        const Stopwatch watch(tally_.stages.generate);
        trial.program = language_.generate(recipe);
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
    any_steered_ = any_steered_ || !recipe.avoided.empty();
    members_.push_back({std::move(recipe), std::move(trial), lines});
}

const Trial& Batch::full_trial(Member& member) {
    if (!member.trial.program) member.trial.program = language_.generate(member.recipe);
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
    const auto is_steered = [](const Member& member) { return !member.recipe.avoided.empty(); };
    if (rolling_[backend] || !any_steered_) {
        observe_those(observing_seconds_, [](const Member&) { return true; });
    } else {
        // The few programs that may trigger a known bug get a batch of their own, because isolating
        // a build failure in a large batch takes many compiler calls.
        observe_those(observing_seconds_, is_steered);
        observe_those(tally_.stages.backend, std::not_fn(is_steered));
    }
    return observations;
}

void Batch::check_on(std::size_t backend, std::vector<SuspectedFailure>& suspects) {
    std::vector<Observation> observed = observe(backend);
    const std::uint64_t interval = backends_[backend]->capabilities().by_hand_interval;
    for (std::size_t index = 0; index < members_.size(); ++index) {
        Member& member = members_[index];
        const std::uint64_t number = member.recipe.number;
        std::optional<Mismatch> mismatch;
        {
            const Stopwatch watch(tally_.stages.compare);
            mismatch = compare(member.trial.expected, observed[index]);
        }
        if (!mismatch && is_run_by_hand(number, interval)) {
            const Stopwatch watch(tally_.stages.backend);
            observed[index] = backends_[backend]->run(full_trial(member), Timeout::Short);
            mismatch = compare(member.trial.expected, observed[index]);
        }
        if (!mismatch || mismatch->kind != MismatchKind::Build) member.ran = true;
        if (!mismatch) continue;
        const Trial& trial = full_trial(member);
        suspects.push_back({.trial = &trial,
                            .backend = backends_[backend],
                            .recipe = member.recipe,
                            .symptom = symptom_of(*trial.program, observed[index], mismatch->kind),
                            .programs = index + 1});
    }
}

std::vector<SuspectedFailure> Batch::check() {
    std::vector<SuspectedFailure> suspects;
    for (std::size_t backend = 0; backend < backends_.size(); ++backend)
        check_on(backend, suspects);
    tally_.stages.backend += observing_seconds_;
    for (const Member& member : members_) {
        if (!member.ran) continue;
        ++tally_.programs;
        tally_.lines += member.lines;
        tally_.add(member.trial.expected.coverage);
    }
    return suspects;
}

bool Batch::reproduces(const SuspectedFailure& suspect) const {
    Batch again(language_, {&suspect.backend, 1});
    for (const Member& member : members_) again.add(member.recipe);
    return std::ranges::any_of(again.check(), [&](const SuspectedFailure& each) {
        return each.recipe.number == suspect.recipe.number;
    });
}

std::vector<const Trial*> Batch::predecessors_of(const Trial* trial) {
    std::vector<const Trial*> predecessors;
    for (Member& member : members_) {
        if (&member.trial == trial) break;
        predecessors.push_back(&full_trial(member));
    }
    return predecessors;
}

BatchSize::Cost Batch::cost(std::span<const SuspectedFailure> suspects) const {
    std::size_t unexpected = 0;
    std::size_t costly = 0;
    for (const SuspectedFailure& each : suspects) {
        if (any_steered_ && each.recipe.avoided.empty()) continue;
        ++unexpected;
        if (each.symptom.kind == Symptom::Class::Build ||
            each.symptom.kind == Symptom::Class::Timeout)
            ++costly;
    }
    return {tally_.lines, observing_seconds_, costly > 1 || unexpected > 4};
}

}  // namespace pmc::harness
