// The fast way to check programs: many in one call of the compiler, with added code that observes
// how each one ends. The added code can go wrong itself, so a mismatch in a batch does not count
// until `Backend::run` shows it too.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "core/program.hpp"

namespace pmc {

using Trials = std::span<const Trial* const>;

enum class ObservationLevel : std::uint8_t {
    /// The output and the exit flag, with as little observing code as will do.
    Result,
    /// The final memory too.
    Memory
};

/// A batch to which programs are added one by one. Each is compiled at once, while it is in the
/// processor's cache, and the caller need not keep it.
class RollingBatch {
  public:
    virtual ~RollingBatch() = default;

    virtual void add(const Trial& trial) = 0;
    /// Call this once, with the trials that were added. Their programs may be null by then.
    [[nodiscard]] virtual std::vector<Observation> observe(Trials trials) = 0;
};

/// Only `observe` is needed. A backend overrides the others where it has a faster way. Safe to
/// share between threads.
class BatchRunner {
  public:
    virtual ~BatchRunner() = default;

    /// Builds and runs each program, in as few calls of the compiler as it can.
    [[nodiscard]] virtual std::vector<Observation> observe(Trials trials,
                                                           ObservationLevel level) const = 0;
    [[nodiscard]] Observation observe_one(const Trial& trial, ObservationLevel level) const;

    /// Whether all the programs build. Unlike `observe`, this need not find out which ones fail.
    [[nodiscard]] virtual bool builds(Trials trials) const;

    /// Like `observe`, but gives up if any program does not build.
    [[nodiscard]] virtual std::optional<std::vector<Observation>> observe_if_built(
        Trials trials, ObservationLevel level) const;

    /// Whether `observe` spends a whole call of an external compiler on this program, although it
    /// batches others. An ill-formed program is one example. A campaign should ration these.
    [[nodiscard]] virtual bool needs_own_call(const Trial& /*trial*/) const { return false; }

    /// For generated programs only. Null if the compiler needs the whole batch at once.
    [[nodiscard]] virtual std::unique_ptr<RollingBatch> rolling_batch(ObservationLevel level) const;

    /// The programs and their observing code as one ordinary program, whose output shows all that
    /// `observe` sees. Null if the backend adds no observing code.
    [[nodiscard]] virtual ProgramPtr instrumented(Trials trials, ObservationLevel level) const;
};

}  // namespace pmc
