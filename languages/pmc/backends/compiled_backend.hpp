// Runs and observes ±C programs through any compiler that makes an executable.
//
// The observing code is compiled by the compiler under test, which may get it wrong. So before the
// first batch, `find_ability` runs self-tests that ask less and less of the compiler, and the
// backend then uses only the observing code that passed.
#pragma once

#include "backends/external/build_result.hpp"
#include "backends/external/external_compiler.hpp"
#include "core/backend.hpp"
#include "core/run_limits.hpp"
#include "languages/common/backends/caveats.hpp"
#include "languages/common/backends/splitting.hpp"
#include "languages/pmc/backends/ability.hpp"
#include "languages/pmc/observe/observer.hpp"
#include "support/files/files.hpp"
#include "support/lazy.hpp"
#include "support/process/sandbox.hpp"
#include "syntax/dialect.hpp"

namespace pmc::languages::plus_minus_c {

class CompiledBackend : public Backend, public BatchRunner, public Caveats {
  public:
    CompiledBackend(std::string name, BackendKind kind, syntax::Dialect dialect,
                    Isolation isolation)
        : Backend(std::move(name), kind), dialect_(dialect), isolation_(isolation) {}

    [[nodiscard]] const BatchRunner& batch_runner() const final { return *this; }
    [[nodiscard]] Observation run(const Trial& trial, Timeout timeout) const override;
    [[nodiscard]] std::vector<Observation> observe(
        std::span<const Trial* const> trials, ObservationLevel observation_level) const override;
    [[nodiscard]] bool builds(std::span<const Trial* const> trials) const override;
    [[nodiscard]] std::optional<std::vector<Observation>> observe_if_built(
        std::span<const Trial* const> trials, ObservationLevel observation_level) const override;
    [[nodiscard]] bool needs_own_call(const Trial& trial) const override;
    [[nodiscard]] ProgramPtr instrumented(std::span<const Trial* const> trials,
                                          ObservationLevel observation_level) const override;
    [[nodiscard]] std::vector<std::string> caveats() const override;

  protected:
    [[nodiscard]] virtual backends::BuildResult build(const Program& program,
                                                      const Path& executable) const = 0;
    [[nodiscard]] virtual backends::BuildResult build_text(const std::string& text,
                                                           const Path& executable) const;
    [[nodiscard]] Capabilities calibrate() const override;
    [[nodiscard]] virtual backends::external::Pace pace() const { return {}; }

    [[nodiscard]] syntax::Dialect dialect() const { return dialect_; }

  private:
    struct Unbuilt {
        BuildFailed failure;
        SpoiledBatch spoiled;
    };

    [[nodiscard]] Ability measure_ability() const;
    [[nodiscard]] Observation execute(const Path& executable, const Invocation& invocation,
                                      RunLimits run_limits) const;
    /// Calls the compiler once. The result may cover only the first few programs.
    [[nodiscard]] std::variant<std::vector<Observation>, Unbuilt> observe_some(
        Trials trials, ObservationLevel observation_level, Spelling spelling) const;
    [[nodiscard]] Observation observe_alone(const Trial& trial, ObservationLevel observation_level,
                                            Spelling spelling) const;

    syntax::Dialect dialect_;
    Isolation isolation_;
    Lazy<Ability> ability_{[this] { return measure_ability(); }};
};

}  // namespace pmc::languages::plus_minus_c
