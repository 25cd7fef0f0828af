#include "harness/campaign/batch.hpp"

#include <algorithm>
#include <functional>

#include "harness/campaign/stopwatch.hpp"
#include "harness/check/compare.hpp"

namespace pmc::harness {
namespace {

/// The first programs are all run by hand as well, so that a compiler which gets something wrong
/// only in a real `main` is caught at once. Such bugs are few, so later runs by hand thin out.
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
    // The next program then takes its memory, which is still in the cache.
    if (std::count(rolling_.begin(), rolling_.end(), nullptr) == 0) trial.program = nullptr;
    any_steered_ = any_steered_ || !recipe.avoided.empty();
    members_.push_back({std::move(recipe), std::move(trial), lines});
}

const Trial& Batch::whole(Member& member) {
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
        // The few that may hold a known bug go apart, since one failed build takes many calls to
        // find.
        observe_those(observing_seconds_, is_steered);
        observe_those(tally_.stages.backend, std::not_fn(is_steered));
    }
    return observations;
}

void Batch::check_on(std::size_t backend, std::vector<Suspicion>& suspicions) {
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
            observed[index] = backends_[backend]->run(whole(member), Timeout::Short);
            mismatch = compare(member.trial.expected, observed[index]);
        }
        if (!mismatch || mismatch->kind != MismatchKind::Build) member.ran = true;
        if (!mismatch) continue;
        const Trial& trial = whole(member);
        suspicions.push_back(
            {.trial = &trial,
             .backend = backends_[backend],
             .recipe = member.recipe,
             .symptom = symptom_of(*trial.program, observed[index], mismatch->kind),
             .programs = index + 1});
    }
}

std::vector<Suspicion> Batch::check() {
    std::vector<Suspicion> suspicions;
    for (std::size_t backend = 0; backend < backends_.size(); ++backend)
        check_on(backend, suspicions);
    tally_.stages.backend += observing_seconds_;
    for (const Member& member : members_) {
        if (!member.ran) continue;
        ++tally_.programs;
        tally_.lines += member.lines;
        tally_.add(member.trial.expected.coverage);
    }
    return suspicions;
}

bool Batch::shows_again(const Suspicion& suspicion) const {
    Batch again(language_, {&suspicion.backend, 1});
    for (const Member& member : members_) again.add(member.recipe);
    return std::ranges::any_of(again.check(), [&](const Suspicion& each) {
        return each.recipe.number == suspicion.recipe.number;
    });
}

std::vector<const Trial*> Batch::company_of(const Trial* trial) {
    std::vector<const Trial*> company;
    for (Member& member : members_) {
        if (&member.trial == trial) break;
        company.push_back(&whole(member));
    }
    return company;
}

BatchSize::Cost Batch::cost(std::span<const Suspicion> suspicions) const {
    std::size_t surprises = 0;
    std::size_t costly = 0;
    for (const Suspicion& each : suspicions) {
        if (any_steered_ && each.recipe.avoided.empty()) continue;
        ++surprises;
        if (each.symptom.kind == Symptom::Class::Build ||
            each.symptom.kind == Symptom::Class::Timeout)
            ++costly;
    }
    return {tally_.lines, observing_seconds_, costly > 1 || surprises > 4};
}

}  // namespace pmc::harness
