// A compiler under test, for the programs of one language.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/batch_runner.hpp"
#include "core/program.hpp"
#include "support/lazy.hpp"

namespace pmc {

/// How long a run may take. Only running out of a `Long` timeout counts against a compiler.
enum class Timeout : std::uint8_t { Short, Long };

enum class BackendKind : std::uint8_t {
    /// The project's own compiler, with or without an injected fault.
    Native,
    /// gcc, clang or tcc, which is given the project's translation to C.
    CCompiler,
    /// Someone else's compiler, named by a path or a command.
    External
};

/// What a backend can do. For an external compiler, calibration finds this out.
struct Capabilities {
    /// The most lines that are worth putting in one batch. Zero if it cannot run batches.
    std::size_t batch_lines = 0;
    /// A campaign also runs one program in this many alone, without observing code.
    std::size_t by_hand_interval = 32;
    /// The backend is excused from a program that has all the features of one of these sets, so a
    /// campaign generates no such program.
    std::vector<Features> unsupported;
    /// What calibration found, in sentences for the user.
    std::vector<std::string> description;
};

/// Safe to share between threads.
class Backend {
  public:
    Backend(std::string name, BackendKind kind) : name_(std::move(name)), kind_(kind) {}
    virtual ~Backend() = default;

    /// As `--backend` names it.
    [[nodiscard]] const std::string& name() const { return name_; }
    [[nodiscard]] BackendKind kind() const { return kind_; }
    /// The first call may take several runs of the compiler.
    [[nodiscard]] const Capabilities& capabilities() const { return capabilities_.get(); }

    /// Builds and runs the program as it stands, as a person would by hand.
    [[nodiscard]] virtual Observation run(const Trial& trial, Timeout timeout) const = 0;
    /// The shell commands that do the same for `file`, which holds the trial.
    [[nodiscard]] virtual std::string command_by_hand(const std::string& file,
                                                      const Trial& trial) const = 0;
    /// Accepted or BuildFailed, with no linking and no run. Absent if the compiler cannot be asked.
    [[nodiscard]] virtual std::optional<Ending> type_check(const Program& /*program*/) const {
        return std::nullopt;
    }
    /// Why this backend need not get the trial right. Absent if it must.
    [[nodiscard]] virtual std::optional<std::string> excuse(const Trial& /*trial*/) const {
        return std::nullopt;
    }

    [[nodiscard]] virtual const BatchRunner& batch_runner() const = 0;

  private:
    [[nodiscard]] virtual Capabilities calibrate() const = 0;

    std::string name_;
    BackendKind kind_;
    Lazy<Capabilities> capabilities_{[this] { return calibrate(); }};
};

}  // namespace pmc
