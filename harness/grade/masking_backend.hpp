#pragma once

#include <functional>

#include "core/backend.hpp"

namespace pmc::harness::grade {

/// A compiler as it would be without its known bugs, so that shrinking cannot slip into one.
class MaskingBackend final : public Backend {
  public:
    /// Whether a known bug accounts for this wrong result, which then gives way to the right one.
    using IsKnown = std::function<bool(const Trial&, const Observation&)>;

    MaskingBackend(const Backend& real, IsKnown is_known)
        : real_(real), is_known_(std::move(is_known)) {}

    [[nodiscard]] Observation run(const Trial& trial, Timeout timeout) const override;
    [[nodiscard]] std::vector<Observation> observe(
        std::span<const Trial* const> trials, ObservationLevel observation_level) const override;

    [[nodiscard]] std::string name() const override { return real_.name(); }
    [[nodiscard]] bool builds(std::span<const Trial* const> trials) const override {
        return real_.builds(trials);
    }
    [[nodiscard]] std::optional<std::string> excuse(const Trial& trial) const override {
        return real_.excuse(trial);
    }
    [[nodiscard]] Pace pace() const override { return real_.pace(); }
    [[nodiscard]] std::string command_by_hand(const std::string& file,
                                              const Trial& trial) const override {
        return real_.command_by_hand(file, trial);
    }

  private:
    [[nodiscard]] Observation masked(const Trial& trial, Observation observed) const;

    const Backend& real_;
    IsKnown is_known_;
};

}  // namespace pmc::harness::grade
