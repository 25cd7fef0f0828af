// The three kinds of backend for ±C: the project's compiler, a C compiler, and someone else's.

#include "languages/pmc/backends/backends.hpp"

#include <fmt/format.h>

#include <map>
#include <mutex>

#include "backends/c/translate.hpp"
#include "backends/external/external_compiler.hpp"
#include "backends/native/image.hpp"
#include "backends/native/native.hpp"
#include "core/rejection_check.hpp"
#include "languages/common/backends/backend_name.hpp"
#include "languages/pmc/backends/compiled_backend.hpp"
#include "languages/pmc/backends/exemptions.hpp"
#include "languages/pmc/backends/in_memory.hpp"
#include "languages/pmc/program.hpp"
#include "support/match.hpp"
#include "support/text/text.hpp"

namespace pmc::languages::plus_minus_c {
namespace {

using backends::native::Fault;
using syntax::Dialect;

std::string dialect_flag(Dialect dialect) {
    return dialect == Dialect::Pmc ? ""
                                   : fmt::format(" --dialect {}", syntax::dialect_names[dialect]);
}

/// pmc's own backends build only programs that the oracle has found defined, so they need no
/// sandbox.
constexpr Isolation own_isolation = Isolation::LimitsOnly;

/// Gives the translation to a C compiler.
class CBackend final : public CompiledBackend {
  public:
    CBackend(const std::string& name, Dialect dialect, const BackendName::CCompiler& compiler)
        : CompiledBackend(name, BackendKind::CCompiler, dialect, own_isolation),
          compiler_(backends::c::make_compiler(compiler.tool, {compiler.optimisation})) {}

    [[nodiscard]] std::string command_by_hand(const std::string& file,
                                              const Trial& /*trial*/) const override {
        return fmt::format("pmc diff --backend {} {}", name(), shell_word(file));
    }

  private:
    [[nodiscard]] backends::BuildResult build(const Program& program,
                                              const Path& executable) const override {
        return {compiler_->build(tree_of(program), executable)};
    }

    std::unique_ptr<backends::Compiler> compiler_;
};

class NativeBackend final : public CompiledBackend {
  public:
    NativeBackend(const std::string& name, Dialect dialect, const Fault* fault)
        : CompiledBackend(name, BackendKind::Native, dialect, own_isolation), fault_(fault) {}

    [[nodiscard]] std::vector<Observation> observe(
        std::span<const Trial* const> trials, ObservationLevel observation_level) const override {
        auto observations = observe_in_memory(trials, observation_level, fault_);
        if (!observations) return CompiledBackend::observe(trials, observation_level);
        // Failed builds are told apart by their messages, so get the message from the assembler.
        for (std::size_t index = 0; index < trials.size(); ++index) {
            if (std::holds_alternative<BuildFailed>((*observations)[index].ending))
                (*observations)[index] = run(*trials[index], Timeout::Short);
        }
        return std::move(*observations);
    }

    [[nodiscard]] std::unique_ptr<RollingBatch> rolling_batch(
        ObservationLevel observation_level) const override {
        return batch_in_memory(observation_level, fault_);
    }

    [[nodiscard]] bool builds(std::span<const Trial* const> trials) const override {
        return std::all_of(trials.begin(), trials.end(), [&](const Trial* trial) {
            return std::holds_alternative<backends::native::Image>(
                backends::native::encode(tree_of(*trial->program), fault_));
        });
    }

    [[nodiscard]] std::optional<std::vector<Observation>> observe_if_built(
        std::span<const Trial* const> trials, ObservationLevel observation_level) const override {
        if (!builds(trials)) return std::nullopt;
        return observe(trials, observation_level);
    }

    [[nodiscard]] std::string command_by_hand(const std::string& file,
                                              const Trial& /*trial*/) const override {
        return fmt::format("pmc cc{}{} {} -o prog && ./prog", dialect_flag(dialect()),
                           fault_ != nullptr ? fmt::format(" --fault {}", fault_->name) : "",
                           shell_word(file));
    }

  private:
    [[nodiscard]] Capabilities calibrate() const override {
        // One program through the assembler and linker costs as much as 150 in memory.
        return {.batch_lines = 45'000, .by_hand_interval = 2500};
    }
    [[nodiscard]] backends::BuildResult build(const Program& program,
                                              const Path& executable) const override {
        return backends::native::assemble(backends::native::assembly(tree_of(program), fault_),
                                          executable);
    }

    const Fault* fault_;
};

backends::external::Convention course_convention() {
    using backends::external::probe_result;
    const auto in_main = [](std::string_view body) {
        return fmt::format("int main() {{ {} }}\n", body);
    };
    const std::string returning = fmt::format("return {};", probe_result);
    return {.extension = ".c",
            .smallest_program = in_main("return 0;"),
            .probes = {{in_main(R"(printf("pmc\n"); )" + returning), "pmc\n", probe_result},
                       {in_main(returning), "", probe_result},
                       {in_main("putchar(112); return 0;"), "p"},
                       {in_main(fmt::format("exit({});", probe_result)), "", probe_result},
                       {in_main(R"(puts("pmc"); exit(0);)"), "pmc\n"}}};
}

using SharedCompiler = std::shared_ptr<const backends::external::ExternalCompiler>;

/// Calibration is the same in every dialect, and `fuzz` makes a second backend once it knows which
/// dialect the compiler reads. That one shares the calibration of the first, if it is still in use.
SharedCompiler calibrated(const std::string& name, Dialect dialect, const BackendOptions& options) {
    const auto discover = [&] {
        return SharedCompiler(
            backends::external::discover(name, course_convention(), options.isolation,
                                         {options.hidden_paths, options.build_time}));
    };
    if (options.hidden_paths) return discover();
    using Key = std::tuple<std::string, Isolation, std::chrono::milliseconds>;
    static std::map<Key, SharedCompiler::weak_type> for_largest_dialect;
    static std::mutex mutex;
    const Key key{name, options.isolation, options.build_time};
    if (dialect != Dialect::Pmc) {
        const std::lock_guard lock(mutex);
        if (SharedCompiler earlier = for_largest_dialect[key].lock()) return earlier;
    }
    SharedCompiler compiler = discover();
    const std::lock_guard lock(mutex);
    if (dialect == Dialect::Pmc) for_largest_dialect[key] = compiler;
    return compiler;
}

class ExternalBackend final : public CompiledBackend {
  public:
    ExternalBackend(const std::string& name, Dialect dialect, const BackendOptions& options)
        : CompiledBackend(name, BackendKind::External, dialect, options.isolation),
          compiler_(calibrated(name, dialect, options)) {}

    [[nodiscard]] Observation run(const Trial& trial, Timeout timeout) const override {
        Observation observed = CompiledBackend::run(trial, timeout);
        // An interpreter may refuse what a compiler may, but it can only do so when it is run.
        if (compiler_->profile().is_interpreter && looks_like_rejection(observed, trial.expected) &&
            trial.program->refusable())
            observed.ending = BuildFailed{observed.errors};
        return observed;
    }

    [[nodiscard]] std::string command_by_hand(const std::string& file,
                                              const Trial& /*trial*/) const override {
        return compiler_->command_by_hand(file);
    }

    [[nodiscard]] std::optional<std::string> excuse(const Trial& trial) const override {
        return exemptions_.excuse(trial);
    }

  private:
    [[nodiscard]] Capabilities calibrate() const override {
        Capabilities found = CompiledBackend::calibrate();
        const std::vector<std::string> first = compiler_->description();
        found.description.insert(found.description.begin(), first.begin(), first.end());
        return found;
    }
    [[nodiscard]] backends::BuildResult build(const Program& program,
                                              const Path& executable) const override {
        return build_text(program.text(), executable);
    }
    [[nodiscard]] backends::BuildResult build_text(const std::string& text,
                                                   const Path& executable) const override {
        return compiler_->build(text, executable);
    }
    [[nodiscard]] backends::external::Pace pace() const override {
        return compiler_->profile().pace;
    }

    SharedCompiler compiler_;
    Exemptions exemptions_{*this, dialect(), compiler_->profile()};
};

const Fault& fault_named(const std::string& name) {
    const Fault* const fault = backends::native::find_fault(name);
    if (fault == nullptr)
        throw UserError(fmt::format("there is no fault '{}': `pmc faults` lists them", name));
    return *fault;
}

class Factory final : public BackendFactory {
  public:
    explicit Factory(Dialect dialect) : dialect_(dialect) {}

    [[nodiscard]] std::unique_ptr<Backend> make(const std::string& name,
                                                const BackendOptions& options) const override {
        using Made = std::unique_ptr<Backend>;
        return match(
            read_backend_name(name),
            [&](const BackendName::Native& native) -> Made {
                return std::make_unique<NativeBackend>(
                    name, dialect_, native.fault ? &fault_named(*native.fault) : nullptr);
            },
            [&](const BackendName::CCompiler& compiler) -> Made {
                return std::make_unique<CBackend>(name, dialect_, compiler);
            },
            [&](BackendName::External) -> Made {
                return std::make_unique<ExternalBackend>(name, dialect_, options);
            });
    }

    [[nodiscard]] std::optional<std::string> referee(const Backend& accused) const override {
        return usual_referee(accused);
    }

    [[nodiscard]] std::vector<FaultInfo> faults() const override {
        std::vector<FaultInfo> known;
        for (const auto& fault : backends::native::faults()) {
            known.push_back({std::string(fault.name), std::string(fault.description),
                             std::string(fault.behaviour)});
        }
        return known;
    }

    [[nodiscard]] bool may_affect(const std::string& fault, const Program& program) const override {
        using backends::native::Image;
        const auto right = backends::native::encode(tree_of(program), nullptr);
        const auto faulty = backends::native::encode(tree_of(program), &fault_named(fault));
        return !std::holds_alternative<Image>(right) || !std::holds_alternative<Image>(faulty) ||
               std::get<Image>(right).bytes != std::get<Image>(faulty).bytes;
    }

    [[nodiscard]] std::optional<BuildFailed> compile(const Program& program,
                                                     const CompileRequest& request) const override {
        const auto* fault = request.fault ? &fault_named(*request.fault) : nullptr;
        if (request.product == CompileRequest::Product::Executable) {
            return backends::native::make_compiler(fault)->build(tree_of(program), request.output);
        }
        if (request.product == CompileRequest::Product::Translation) {
            if (fault != nullptr) throw UserError("the translation to C takes no fault");
            write_file(request.output, backends::c::translate(tree_of(program)));
            return std::nullopt;
        }
        write_file(request.output, backends::native::assembly(tree_of(program), fault));
        return std::nullopt;
    }

  private:
    Dialect dialect_;
};

}  // namespace

std::shared_ptr<const BackendFactory> backend_factory(Dialect dialect) {
    return std::make_shared<Factory>(dialect);
}

}  // namespace pmc::languages::plus_minus_c
