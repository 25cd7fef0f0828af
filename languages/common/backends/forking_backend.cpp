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
    RunLimits run_limits = run_limits_for({&alone, 1}, timeout);
    run_limits.time += start_allowance();
    Observation observed = backends::build_and_observe(
        [&](const Path& executable) { return build(trial, executable); },
        [&](const Path& executable) {
            return backends::execute(executable, {}, run_limits, isolation_);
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
        run_limits.time += start_allowance();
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
    return batch_comes_out_right({trials.begin(), trials.end()},
                                 [&](Trials batch) { return run_batch(driver, batch); });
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
    return observe_in_two_ways(
        trials, [&](const Trial& trial) { return joins_batches(trial); },
        [&](Trials batch) { return observe_together(batch); },
        [&](Trials others) { return observe_apart(others); });
}

}  // namespace pmc::languages
