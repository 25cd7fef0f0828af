#include "harness/grade/masking_backend.hpp"

#include "harness/compare.hpp"

namespace pmc::harness::grade {

Observation MaskingBackend::masked(const Trial& trial, Observation observed) const {
    if (compare(trial.expected, observed) && is_known_(trial, observed))
        return trial.expected.observation();
    return observed;
}

Observation MaskingBackend::run(const Trial& trial, Patience patience) const {
    return masked(trial, real_.run(trial, patience));
}

std::vector<Observation> MaskingBackend::observe(std::span<const Trial* const> trials,
                                                 Scrutiny scrutiny) const {
    std::vector<Observation> observed = real_.observe(trials, scrutiny);
    for (std::size_t index = 0; index < trials.size(); ++index)
        observed[index] = masked(*trials[index], std::move(observed[index]));
    return observed;
}

}  // namespace pmc::harness::grade
