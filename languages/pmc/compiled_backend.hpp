#pragma once

#include <mutex>

#include "core/backend.hpp"
#include "support/files.hpp"
#include "support/sandbox.hpp"
#include "syntax/dialect.hpp"

namespace pmc::languages::plus_minus_c {

/// Runs and observes ±C programs through any compiler that makes an executable of one.
class CompiledBackend : public Backend {
  public:
    CompiledBackend(std::string name, syntax::Dialect dialect, Isolation isolation)
        : name_(std::move(name)), dialect_(dialect), isolation_(isolation) {}

    [[nodiscard]] std::string name() const override { return name_; }
    [[nodiscard]] Observation run(const Trial& trial, Patience patience) const override;
    [[nodiscard]] std::vector<Observation> observe(std::span<const Trial* const> trials,
                                                   Scrutiny scrutiny) const override;
    [[nodiscard]] bool builds(std::span<const Trial* const> trials) const override;
    [[nodiscard]] std::optional<std::vector<Observation>> observe_if_built(
        std::span<const Trial* const> trials, Scrutiny scrutiny) const override;
    [[nodiscard]] ProgramPtr expose(std::span<const Trial* const> trials,
                                    Scrutiny scrutiny) const override;
    [[nodiscard]] Pace pace() const override;
    [[nodiscard]] std::vector<std::string> description() const override;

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
        std::optional<Scrutiny> scrutiny;
        bool batches = false;
    };
    [[nodiscard]] const Ability& ability() const;
    [[nodiscard]] bool passes_self_test(Scrutiny scrutiny, std::size_t programs) const;
    [[nodiscard]] std::vector<Observation> observe_together(std::span<const Trial* const> trials,
                                                            Scrutiny scrutiny) const;

    std::string name_;
    syntax::Dialect dialect_;
    Isolation isolation_;
    mutable std::once_flag tested_;
    mutable Ability ability_;
};

}  // namespace pmc::languages::plus_minus_c
