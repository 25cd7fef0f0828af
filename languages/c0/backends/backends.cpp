#include "languages/c0/backends/backends.hpp"

#include <fmt/format.h>

#include <csignal>

#include "backends/external/build_text.hpp"
#include "languages/c0/backends/external_backend.hpp"
#include "languages/c0/backends/faults.hpp"
#include "languages/c0/backends/runtime.hpp"
#include "languages/c0/backends/to_c.hpp"
#include "languages/c0/heading.hpp"
#include "languages/c0/syntax/library.hpp"
#include "languages/common/backends/backend_name.hpp"
#include "languages/common/backends/by_hand.hpp"
#include "languages/common/backends/fault_table.hpp"
#include "support/deep_stack.hpp"
#include "support/match.hpp"
#include "support/process/process.hpp"
#include "support/text/text.hpp"

namespace pmc::languages::c0 {
namespace {

std::string output_of(Compile translate, const C0Program& program, std::string_view prefix) {
    std::string text;
    on_deep_stack([&] { text = translate(program.tree(), prefix); });
    return text;
}

struct Joined {
    std::string programs;
    std::string runtime;
};

Joined joined(Compile translate, Trials trials) {
    Joined whole;
    std::string declarations;
    std::string entries;
    for (std::size_t index = 0; index < trials.size(); ++index) {
        const std::string prefix = fmt::format("p{}_", index);
        whole.programs += output_of(translate, own(*trials[index]->program), prefix);
        declarations += fmt::format("int {}main(void);\n", prefix);
        entries += prefix + "main, ";
    }
    whole.runtime = batch_runtime(
        fmt::format("{}static int (*const pmc_mains[])(void) = {{{}}};", declarations, entries),
        "pmc_mains[index]()");
    return whole;
}

backends::BuildResult link_assembly(std::string_view assembly, std::string_view runtime_text,
                                    const Path& executable) {
    require_tool("gcc", "gcc");
    const ScratchFolder folder;
    write_file(folder / "runtime.c", runtime_text);
    return backends::build_text({"gcc", "-w", folder / "runtime.c"}, "prog.s", assembly,
                                executable);
}

std::string whole_c_file(const C0Program& program) {
    return fmt::format("{}{}{}", runtime(), c_prelude, output_of(to_c, program, symbol_prefix));
}

const Fault& fault_or_none(const std::optional<std::string>& name) {
    static const Fault none;
    const Fault* const fault = fault_named(faults(), name, "c0");
    return fault != nullptr ? *fault : none;
}

std::optional<BuildFailed> complaint_of(const C0Program& program, const Fault& fault) {
    for (const Violation& violation : program.violations()) {
        if (violation.rule != fault.waived) return BuildFailed{violation.reason};
    }
    return std::nullopt;
}

std::optional<BuildFailed> compile_natively(const C0Program& program,
                                            const CompileRequest& request) {
    using enum CompileRequest::Product;
    const Fault& fault = fault_or_none(request.fault);
    if (auto complaint = complaint_of(program, fault)) return complaint;
    const std::string text = request.product == Translation
                                 ? whole_c_file(program)
                                 : output_of(fault.compile, program, symbol_prefix);
    if (request.product == Executable)
        return link_assembly(text, runtime(), request.output).failure;
    write_file(request.output, text);
    return std::nullopt;
}

class NativeBackend final : public C0Backend {
  public:
    NativeBackend(const std::string& name, std::optional<std::string> fault, Isolation isolation)
        : C0Backend(name, isolation),
          fault_name_(std::move(fault)),
          fault_(fault_or_none(fault_name_)) {}

    [[nodiscard]] std::string command_by_hand(const std::string& file,
                                              const Trial& /*trial*/) const override {
        return native_by_hand(file, fault_name_);
    }

  private:
    [[nodiscard]] Capabilities calibrate() const override {
        return {.batch_lines = 20'000, .by_hand_interval = 256};
    }
    [[nodiscard]] std::optional<BuildFailed> refusal(const C0Program& program) const override {
        return complaint_of(program, fault_);
    }
    [[nodiscard]] backends::BuildResult build(const Trial& trial,
                                              const Path& executable) const override {
        const C0Program& program = own(*trial.program);
        return link_assembly(output_of(fault_.compile, program, symbol_prefix), runtime(),
                             executable);
    }
    [[nodiscard]] std::optional<SpoiledBatch> build_batch(Trials trials, const std::string& driver,
                                                          const Path& executable) const override {
        const Joined whole = joined(fault_.compile, trials);
        return spoiled_by(link_assembly(whole.programs, whole.runtime + driver, executable), "");
    }

    std::optional<std::string> fault_name_;
    const Fault& fault_;
};

class CBackend final : public C0Backend {
  public:
    CBackend(const std::string& name, const BackendName::CCompiler& compiler, Isolation isolation)
        : C0Backend(name, isolation), command_(compiler.command()) {}

    [[nodiscard]] std::optional<std::string> excuse(const Trial& trial) const override {
        const C0Program& program = own(*trial.program);
        if (program.violations().empty()) return why_unlinkable(program);
        return "an ill-formed program has no translation to C";
    }

    [[nodiscard]] std::string command_by_hand(const std::string& file,
                                              const Trial& /*trial*/) const override {
        return translated_by_hand(file, command_);
    }

  private:
    [[nodiscard]] Capabilities calibrate() const override {
        return {
            .batch_lines = 5'000, .by_hand_interval = 256, .unsupported = {{ill_formed_feature}}};
    }
    [[nodiscard]] std::optional<BuildFailed> refusal(const C0Program& program) const override {
        return complaint_of(program, {});
    }
    [[nodiscard]] backends::BuildResult build(const Trial& trial,
                                              const Path& executable) const override {
        return backends::build_text(command_, "prog.c", whole_c_file(own(*trial.program)),
                                    executable);
    }
    [[nodiscard]] std::optional<SpoiledBatch> build_batch(Trials trials, const std::string& driver,
                                                          const Path& executable) const override {
        const Joined whole = joined(to_c, trials);
        const std::string text =
            fmt::format("{}{}{}{}", whole.runtime, driver, c_prelude, whole.programs);
        return spoiled_by(backends::build_text(command_, "prog.c", text, executable), text);
    }

    std::vector<std::string> command_;
};

class Factory final : public BackendFactory {
  public:
    explicit Factory(Tier level) : level_(level) {}

    [[nodiscard]] std::unique_ptr<Backend> make(const std::string& name,
                                                const BackendOptions& options) const override {
        using Made = std::unique_ptr<Backend>;
        return match(
            read_backend_name(name),
            [&](const BackendName::Native& native) -> Made {
                return std::make_unique<NativeBackend>(name, native.fault, options.isolation);
            },
            [&](const BackendName::CCompiler& compiler) -> Made {
                return std::make_unique<CBackend>(name, compiler, options.isolation);
            },
            [&](BackendName::External) { return external_backend(name, level_, options); });
    }

    [[nodiscard]] std::vector<FaultInfo> faults() const override {
        std::vector<FaultInfo> infos;
        for (const Fault& fault : c0::faults()) {
            if (fault.level <= level_) infos.push_back(fault.info);
        }
        return infos;
    }
    [[nodiscard]] std::optional<std::string> referee(const Backend& accused) const override {
        return usual_referee(accused);
    }
    [[nodiscard]] std::optional<BuildFailed> compile(const Program& program,
                                                     const CompileRequest& request) const override {
        return compile_natively(own(program), request);
    }

  private:
    Tier level_;
};

}  // namespace

const CourseConventions& course_conventions() {
    static const CourseConventions conventions{
        .compiler = "bin/c0c",
        .flags = {"-ex86-64"},
        .runtime = runtime(),
        .traps = {{arith_exception, SIGFPE}, {abort_exception, SIGABRT}},
        .heading_format = CourseConventions::HeadingFormat{heading_of, claim_of}};
    return conventions;
}

Observation C0Backend::run(const Trial& trial, Timeout timeout) const {
    if (own(*trial.program).violations().empty()) return ForkingBackend::run(trial, timeout);
    return {.ending = *C0Backend::type_check(*trial.program)};
}

std::optional<Ending> C0Backend::type_check(const Program& program) const {
    std::optional<BuildFailed> refused = refusal(own(program));
    return refused ? Ending(std::move(*refused)) : Accepted{};
}

bool C0Backend::joins_batches(const Trial& trial) const {
    return own(*trial.program).violations().empty();
}

void C0Backend::interpret(const Trial& /*trial*/, Observation& observed) const {
    // A shell reports a signal as this number plus the signal's.
    constexpr int killed = 128;
    for (const CourseConventions::Trap& trap : course_conventions().traps) {
        const auto* crashed = std::get_if<Crashed>(&observed.ending);
        const auto* finished = std::get_if<Finished>(&observed.ending);
        if ((crashed != nullptr && crashed->signal == trap.signal) ||
            (finished != nullptr && finished->status == killed + trap.signal))
            observed.ending = Thrown{std::string(trap.exception)};
    }
}

std::optional<std::string> why_unlinkable(const C0Program& program) {
    for (const Function& function : program.tree().functions) {
        if (function.is_external && function.is_called && !is_in_library(function))
            return fmt::format("it calls '{}', which the runtime lacks", function.name);
    }
    return std::nullopt;
}

std::shared_ptr<const BackendFactory> backend_factory(Tier level) {
    return std::make_shared<Factory>(level);
}

}  // namespace pmc::languages::c0
