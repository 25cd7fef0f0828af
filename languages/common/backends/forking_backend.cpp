#include "languages/common/backends/forking_backend.hpp"

#include <algorithm>

#include "backends/external/execute.hpp"
#include "languages/common/backends/backend_name.hpp"
#include "languages/common/backends/suspects.hpp"

namespace pmc::languages {

std::optional<SpoiledBatch> spoiled_by(const backends::BuildResult& built,
                                       std::string_view source) {
    if (!built.failure) return std::nullopt;
    return SpoiledBatch{suspects_of(built, {"p", source})};
}

ForkingBackend::ForkingBackend(const std::string& name, Isolation isolation)
    : Backend(name, kind_of_backend(name)), isolation_(isolation) {}

Observation ForkingBackend::run(const Trial& trial, Timeout timeout) const {
    const Trial* const alone = &trial;
    Observation observed = backends::build_and_observe(
        [&](const Path& executable) { return build(trial, executable); },
        [&](const Path& executable) {
            return backends::execute(executable, {}, run_limits_for({&alone, 1}, timeout),
                                     isolation_);
        });
    observed.flag_observed = true;
    interpret(trial, observed);
    return observed;
}

BatchOutcome ForkingBackend::run_batch(BatchDriver driver, Trials trials) const {
    const ScratchFolder folder;
    if (auto spoiled = build_batch(trials, driver_text(driver, trials), folder / "prog"))
        return std::move(*spoiled);
    std::vector<Observation> observations;
    while (observations.size() < trials.size()) {
        const Trials rest = trials.subspan(observations.size());
        RunLimits run_limits =
            run_limits_for_batch(driver == BatchDriver::Restart ? rest.first(1) : rest);
        if (driver != BatchDriver::Restart) run_limits.time += std::chrono::seconds(2);
        const Invocation skipping{.arguments = std::vector<std::string>(observations.size(), "-")};
        const Observation run =
            backends::execute(folder / "prog", skipping, run_limits, isolation_);
        for (Observation& observed : read_batch(driver, run, rest.size())) {
            observed.flag_observed = true;
            interpret(*trials[observations.size()], observed);
            observations.push_back(std::move(observed));
        }
    }
    return observations;
}

bool ForkingBackend::passes_self_test(BatchDriver driver, std::span<const Trial> trials) const {
    std::vector<Trial> unhurried(trials.begin(), trials.end());
    std::vector<const Trial*> batch;
    for (Trial& trial : unhurried) {
        // Allow extra time, or a busy machine would switch batches off for the whole campaign.
        constexpr std::uint64_t two_seconds_of_steps = 200'000'000;
        trial.expected.steps = two_seconds_of_steps;
        batch.push_back(&trial);
    }
    const BatchOutcome outcome = run_batch(driver, batch);
    const auto* const observed = std::get_if<std::vector<Observation>>(&outcome);
    return observed != nullptr &&
           std::ranges::equal(trials, *observed, [](const Trial& trial, const Observation& seen) {
               const Observation& expected = trial.expected.observation();
               return seen.output == expected.output &&
                      summary_of(seen.ending) == summary_of(expected.ending);
           });
}

std::vector<std::string> ForkingBackend::batching_description() const {
    if (!driver())
        return {"It cannot run a batch, so it is called once for each program, which is slower."};
    switch (*driver()) {
    case BatchDriver::TimedFork: break;
    case BatchDriver::Fork:
        return {"Its batches cannot set a timer, so each program that hangs costs seconds."};
    case BatchDriver::Restart:
        return {
            "Its batches cannot fork, so each is started once for each program, which is slower."};
    }
    return {};
}

std::vector<Observation> ForkingBackend::observe_together(Trials trials) const {
    if (trials.empty()) return {};
    if (!driver()) return ForkingBackend::observe_apart(trials);
    return observe_by_splitting(trials,
                                {[&](Trials batch) { return run_batch(*driver(), batch); },
                                 [&](const Trial& trial) { return run(trial, Timeout::Short); }});
}

std::vector<Observation> ForkingBackend::observe_apart(Trials trials) const {
    std::vector<Observation> observations;
    for (const Trial* trial : trials) observations.push_back(run(*trial, Timeout::Short));
    return observations;
}

std::vector<Observation> ForkingBackend::observe(Trials trials, ObservationLevel /*level*/) const {
    std::vector<const Trial*> batched;
    std::vector<const Trial*> others;
    for (const Trial* trial : trials) (joins_batches(*trial) ? batched : others).push_back(trial);
    std::vector<Observation> together = observe_together(batched);
    std::vector<Observation> apart = observe_apart(others);
    std::vector<Observation> observations;
    auto next_together = together.begin();
    auto next_apart = apart.begin();
    for (const Trial* trial : trials)
        observations.push_back(std::move(joins_batches(*trial) ? *next_together++ : *next_apart++));
    return observations;
}

}  // namespace pmc::languages
