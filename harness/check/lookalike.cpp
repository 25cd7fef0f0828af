#include "harness/check/lookalike.hpp"

namespace pmc::harness {

Trial without_source(const Trial& trial) {
    ProgramPtr copy =
        trial.program->source() != nullptr ? trial.program->without_source() : nullptr;
    return copy ? Trial{std::move(copy), trial.expected} : trial;
}

LookalikeSearch::LookalikeSearch(const BackendFactory& backends, const Trial& trial,
                                 Resembles resembles)
    : backends_(backends),
      trial_(without_source(trial)),
      resembles_(std::move(resembles)),

      faults_(backends.faults()) {}

std::optional<Lookalike> LookalikeSearch::next(Deadline deadline) {
    while (tried_ < faults_.size() && Deadline::clock::now() < deadline) {
        const FaultInfo& fault = faults_[tried_++];
        if (!backends_.may_affect(fault.name, *trial_.program)) continue;
        std::unique_ptr<Backend> faulty = backends_.with_fault(fault.name);
        Observation observed = faulty->batch_runner().observe_one(trial_, ObservationLevel::Result);
        if (resembles_(observed)) return Lookalike{fault, std::move(faulty), std::move(observed)};
    }
    return std::nullopt;
}

}  // namespace pmc::harness
