// The base of the backends for a language whose programs show all that they do in their output and
// status, so that no observing code is needed. A batch is one executable that forks for each
// program, so a crash or a trap in one program does not affect the others.
#pragma once

#include <chrono>

#include "backends/external/build_result.hpp"
#include "core/backend.hpp"
#include "languages/common/backends/batch_driver.hpp"
#include "languages/common/backends/splitting.hpp"
#include "support/files/files.hpp"
#include "support/lazy.hpp"
#include "support/process/sandbox.hpp"

namespace pmc::languages {

/// Nothing if a batch was built. Its `source` names the members `p0_`, `p1_` and so on.
std::optional<SpoiledBatch> spoiled_by(const backends::BuildResult& built, std::string_view source);

class ForkingBackend : public Backend, public BatchRunner {
  public:
    ForkingBackend(const std::string& name, Isolation isolation);

    [[nodiscard]] const BatchRunner& batch_runner() const final { return *this; }
    [[nodiscard]] Observation run(const Trial& trial, Timeout timeout) const override;
    [[nodiscard]] std::vector<Observation> observe(
        Trials trials, ObservationLevel observation_level) const override;

  protected:
    [[nodiscard]] Isolation isolation() const { return isolation_; }

    /// The fastest driver with which batches work. Absent: each program is built by itself.
    [[nodiscard]] std::optional<BatchDriver> driver() const { return driver_.get(); }
    /// Whether a batch of these programs, which ask next to nothing of a compiler, comes out right.
    [[nodiscard]] bool passes_self_test(BatchDriver driver, std::span<const Trial> trials) const;
    /// What a driver other than the fastest costs, as sentences.
    [[nodiscard]] std::vector<std::string> batching_description() const;
    /// By default, this uses the driver, or builds each program by itself if there is none.
    [[nodiscard]] virtual std::vector<Observation> observe_together(Trials trials) const;

  private:
    [[nodiscard]] virtual backends::BuildResult build(const Trial& trial,
                                                      const Path& executable) const = 0;
    /// `driver` is the text of a BatchDriver, which must come after `pmc_run`.
    [[nodiscard]] virtual std::optional<SpoiledBatch> build_batch(Trials trials,
                                                                  const std::string& driver,
                                                                  const Path& executable) const = 0;
    /// A trial that cannot join a batch goes to `observe_apart`, which by default runs it alone.
    [[nodiscard]] virtual bool joins_batches(const Trial& trial) const = 0;
    [[nodiscard]] virtual std::vector<Observation> observe_apart(Trials trials) const;
    /// Turns the end of a process, such as a signal, into what it means in the language.
    virtual void interpret(const Trial& /*trial*/, Observation& /*observed*/) const {}
    /// The time that is added to each run, for an interpreter to start in.
    [[nodiscard]] virtual std::chrono::milliseconds start_allowance() const { return {}; }
    /// Called once, when the first batch is due. The project's own compilers are taken on trust.
    [[nodiscard]] virtual std::optional<BatchDriver> find_driver() const {
        return BatchDriver::TimedFork;
    }

    [[nodiscard]] BatchOutcome run_batch(BatchDriver driver, Trials trials) const;

    Isolation isolation_;
    Lazy<std::optional<BatchDriver>> driver_{[this] { return find_driver(); }};
};

}  // namespace pmc::languages
