// A way to compile and run the programs of one language.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "core/program.hpp"

namespace pmc {

/// How long a run may take. Only a timeout under `Long` counts against a compiler.
enum class Timeout : std::uint8_t { Short, Long };

enum class ObservationLevel : std::uint8_t {
    /// Output and exit flag, with as little observing code as will do.
    Result,
    /// Also the final memory.
    Memory
};

/// `Backend::observe`, for programs that come one by one. Each is compiled at once, while it is in
/// the processor's cache, and need not be kept.
class RollingBatch {
  public:
    virtual ~RollingBatch() = default;

    virtual void add(const Trial& trial) = 0;
    /// Call it once, with the trials that were added. Their programs may be null by now.
    [[nodiscard]] virtual std::vector<Observation> observe(
        std::span<const Trial* const> trials) = 0;
};

/// Safe to share between threads.
class Backend {
  public:
    virtual ~Backend() = default;

    /// As `--backend` names it.
    [[nodiscard]] virtual std::string name() const = 0;

    /// Builds and runs the program as it stands, as a person would by hand.
    [[nodiscard]] virtual Observation run(const Trial& trial, Timeout timeout) const = 0;

    /// Builds and runs each program with code that observes it, in as few calls of the compiler as
    /// it can. A mismatch here is only a suspicion, until `run` shows it.
    [[nodiscard]] virtual std::vector<Observation> observe(
        std::span<const Trial* const> trials, ObservationLevel observation_level) const = 0;

    /// For generated programs only. Null if the compiler needs all the programs of a batch at once.
    [[nodiscard]] virtual std::unique_ptr<RollingBatch> rolling_batch(
        ObservationLevel /*scrutiny*/) const {
        return nullptr;
    }

    /// Whether `observe` would build them all. Unlike `observe`, it need not find out which fail.
    [[nodiscard]] virtual bool builds(std::span<const Trial* const> trials) const {
        const std::vector<Observation> observed = observe(trials, ObservationLevel::Result);
        return std::none_of(observed.begin(), observed.end(), [](const Observation& each) {
            return std::holds_alternative<BuildFailed>(each.ending);
        });
    }

    /// As `observe`, but gives up if they do not all build, and so calls the compiler seldom.
    [[nodiscard]] virtual std::optional<std::vector<Observation>> observe_if_built(
        std::span<const Trial* const> trials, ObservationLevel observation_level) const {
        if (!builds(trials)) return std::nullopt;
        return observe(trials, observation_level);
    }

    /// The programs and their observing code as one ordinary program, whose output shows all that
    /// `observe` sees. Null if observing adds nothing.
    [[nodiscard]] virtual ProgramPtr expose(std::span<const Trial* const> /*trials*/,
                                            ObservationLevel /*scrutiny*/) const {
        return nullptr;
    }

    /// Accepted or BuildFailed, with no linking and no run. Absent if the compiler cannot be asked.
    [[nodiscard]] virtual std::optional<Ending> reception_of(const Program& /*program*/) const {
        return std::nullopt;
    }

    /// Why this backend cannot be held to the trial, if it cannot.
    [[nodiscard]] virtual std::optional<std::string> excuse(const Trial& /*trial*/) const {
        return std::nullopt;
    }

    /// The features of the programs that it would be excused from, so that none is generated.
    [[nodiscard]] virtual std::vector<Features> blind_spots() const { return {}; }

    struct Pace {
        /// The most lines that are worth giving to `observe` at once.
        std::size_t batch_lines = 0;
        /// A campaign also gives one program in this many to `run`.
        std::size_t by_hand_interval = 32;
    };
    [[nodiscard]] virtual Pace pace() const = 0;

    /// Shell commands that build and run the file, which holds the trial, without the harness.
    [[nodiscard]] virtual std::string command_by_hand(const std::string& file,
                                                      const Trial& trial) const = 0;

    /// What was found out about the compiler, a sentence each.
    [[nodiscard]] virtual std::vector<std::string> description() const { return {}; }
};

}  // namespace pmc
