#include "harness/grade/masking_backend.hpp"

#include "harness/check/compare.hpp"

namespace pmc::harness::grade {

Observation MaskingBackend::masked(const Trial& trial, Observation observed) const {
    if (compare(trial.expected, observed) && is_known_(trial, observed))
        return trial.expected.observation();
    return observed;
}

Observation MaskingBackend::run(const Trial& trial, Timeout timeout) const {
    return masked(trial, real_.run(trial, timeout));
}

std::vector<Observation> MaskingBackend::observe(Trials trials,
                                                 ObservationLevel observation_level) const {
    std::vector<Observation> observed = real_.batch_runner().observe(trials, observation_level);
    for (std::size_t index = 0; index < trials.size(); ++index)
        observed[index] = masked(*trials[index], std::move(observed[index]));
    return observed;
}

}  // namespace pmc::harness::grade
