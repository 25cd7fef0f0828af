#pragma once

#include "core/backend.hpp"
#include "languages/common/backends/caveats.hpp"
#include "languages/common/backends/lazy.hpp"
#include "languages/pmc/observe/observer.hpp"
#include "support/files/files.hpp"
#include "support/process/sandbox.hpp"
#include "syntax/dialect.hpp"

namespace pmc::languages::plus_minus_c {

/// Runs and observes ±C programs through any compiler that makes an executable of one.
class CompiledBackend : public Backend, public Caveats {
  public:
    CompiledBackend(std::string name, syntax::Dialect dialect, Isolation isolation)
        : name_(std::move(name)), dialect_(dialect), isolation_(isolation) {}

    [[nodiscard]] std::string name() const override { return name_; }
    [[nodiscard]] Observation run(const Trial& trial, Timeout timeout) const override;
    [[nodiscard]] std::vector<Observation> observe(
        std::span<const Trial* const> trials, ObservationLevel observation_level) const override;
    [[nodiscard]] bool builds(std::span<const Trial* const> trials) const override;
    [[nodiscard]] std::optional<std::vector<Observation>> observe_if_built(
        std::span<const Trial* const> trials, ObservationLevel observation_level) const override;
    [[nodiscard]] ProgramPtr expose(std::span<const Trial* const> trials,
                                    ObservationLevel observation_level) const override;
    [[nodiscard]] Pace pace() const override;
    [[nodiscard]] std::vector<std::string> description() const override;
    [[nodiscard]] std::vector<std::string> caveats() const override;

  protected:
    [[nodiscard]] virtual std::optional<BuildFailed> build(const Program& program,
                                                           const Path& executable) const = 0;
    [[nodiscard]] virtual std::optional<BuildFailed> build_text(const std::string& text,
                                                                const Path& executable) const;
    /// Whether its handling of the observing code can be taken on trust.
    [[nodiscard]] virtual bool is_trusted() const { return false; }

    [[nodiscard]] syntax::Dialect dialect() const { return dialect_; }

  private:
    /// How much observing code the compiler gets right.
    struct Ability {
        std::optional<ObservationLevel> observation_level;
        bool batches = false;
        Spelling spelling;
    };
    using Trials = std::span<const Trial* const>;

    [[nodiscard]] Ability find_ability() const;
    [[nodiscard]] bool passes_self_test(const Ability& claimed) const;
    /// With one call of the compiler, which may show only the first of the programs.
    [[nodiscard]] std::variant<std::vector<Observation>, BuildFailed> observe_some(
        Trials trials, ObservationLevel observation_level, Spelling spelling) const;
    [[nodiscard]] std::vector<Observation> observe_together(Trials trials,
                                                            ObservationLevel observation_level,
                                                            Spelling spelling) const;

    std::string name_;
    syntax::Dialect dialect_;
    Isolation isolation_;
    Lazy<Ability> ability_{[this] { return find_ability(); }};
};

}  // namespace pmc::languages::plus_minus_c
