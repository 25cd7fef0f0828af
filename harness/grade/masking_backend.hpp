// Wraps a compiler and hides its known bugs, so that shrinking a new failure cannot slip to a known
// one.
#pragma once

#include <functional>

#include "core/backend.hpp"

namespace pmc::harness::grade {

class MaskingBackend final : public Backend, public BatchRunner {
  public:
    /// Whether a known bug explains this wrong result. If so, the backend returns the expected
    /// result instead.
    using IsKnown = std::function<bool(const Trial&, const Observation&)>;

    MaskingBackend(const Backend& real, IsKnown is_known)
        : Backend(real.name(), real.kind()), real_(real), is_known_(std::move(is_known)) {}

    [[nodiscard]] Observation run(const Trial& trial, Timeout timeout) const override;
    [[nodiscard]] std::vector<Observation> observe(
        Trials trials, ObservationLevel observation_level) const override;

    [[nodiscard]] const BatchRunner& batch_runner() const override { return *this; }
    [[nodiscard]] bool builds(Trials trials) const override {
        return real_.batch_runner().builds(trials);
    }
    [[nodiscard]] std::optional<std::string> excuse(const Trial& trial) const override {
        return real_.excuse(trial);
    }

    [[nodiscard]] std::string command_by_hand(const std::string& file,
                                              const Trial& trial) const override {
        return real_.command_by_hand(file, trial);
    }

  private:
    [[nodiscard]] Capabilities calibrate() const override { return real_.capabilities(); }
    [[nodiscard]] Observation masked(const Trial& trial, Observation observed) const;

    const Backend& real_;
    IsKnown is_known_;
};

}  // namespace pmc::harness::grade
