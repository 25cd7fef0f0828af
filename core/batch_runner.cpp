#include "core/batch_runner.hpp"

#include <algorithm>

namespace pmc {

Observation BatchRunner::observe_one(const Trial& trial, ObservationLevel level) const {
    const Trial* const alone = &trial;
    return std::move(observe({&alone, 1}, level).front());
}

bool BatchRunner::builds(Trials trials) const {
    return std::ranges::none_of(observe(trials, ObservationLevel::Result),
                                [](const Observation& observed) {
                                    return std::holds_alternative<BuildFailed>(observed.ending);
                                });
}

std::optional<std::vector<Observation>> BatchRunner::observe_if_built(
    Trials trials, ObservationLevel level) const {
    if (!builds(trials)) return std::nullopt;
    return observe(trials, level);
}

std::unique_ptr<RollingBatch> BatchRunner::rolling_batch(ObservationLevel /*level*/) const {
    return nullptr;
}

ProgramPtr BatchRunner::instrumented(Trials /*trials*/, ObservationLevel /*level*/) const {
    return nullptr;
}

}  // namespace pmc
