#include "languages/clight/backends/backends.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>

#include "backends/external/build_text.hpp"
#include "backends/external/external_compiler.hpp"
#include "languages/clight/backends/faults.hpp"
#include "languages/clight/backends/race.hpp"
#include "languages/clight/backends/runtime.hpp"
#include "languages/clight/program.hpp"
#include "languages/common/backends/backend_name.hpp"
#include "languages/common/backends/by_hand.hpp"
#include "languages/common/backends/caveats.hpp"
#include "languages/common/backends/fault_table.hpp"
#include "languages/common/backends/forking_backend.hpp"
#include "support/deep_stack.hpp"
#include "support/match.hpp"
#include "support/process/process.hpp"
#include "support/text/text.hpp"

namespace pmc::languages::clight {
namespace {

using namespace std::chrono_literals;

constexpr Effort batch_effort{500, 8ms};
constexpr Effort short_effort{20'000, 200ms};
constexpr Effort long_effort{100'000, 1s, Timeout::Long};

Translate translation_with(const std::optional<std::string>& name) {
    const Fault* const fault = fault_named(faults(), name, "clight");
    return fault != nullptr ? fault->translate : translate_with<>;
}

std::vector<std::string> command_for(const BackendName::CCompiler& compiler) {
    std::vector<std::string> command = compiler.command();
    command.insert(command.end(), {"-fno-strict-aliasing", "-pthread"});
    return command;
}

std::vector<std::string> native_command() { return command_for({"gcc", "-O0"}); }

bool has_threads(const Trial& trial) { return unit_of(*trial.program).has_threads; }

std::vector<const Unit*> units_of(Trials trials) {
    std::vector<const Unit*> units;
    for (const Trial* trial : trials) units.push_back(&unit_of(*trial->program));
    return units;
}

class TranslatingBackend : public ForkingBackend {
  public:
    TranslatingBackend(const std::string& name, Translate translate, Isolation isolation)
        : ForkingBackend(name, isolation), translate_(translate) {}

    [[nodiscard]] Observation run(const Trial& trial, Timeout timeout) const final {
        if (!has_threads(trial)) return ForkingBackend::run(trial, timeout);
        return build_and_race(trial, timeout == Timeout::Short ? short_effort : long_effort);
    }

    [[nodiscard]] std::string command_by_hand(const std::string& file,
                                              const Trial& trial) const final {
        // This compiler needs a translation that is adapted to it, and only `pmc diff` writes that.
        if (subset().changes_translations())
            return fmt::format("pmc diff --backend {} {}", shell_word(name()), shell_word(file));
        return once_by_hand(file) +
               (has_threads(trial) ? fmt::format(" {}", long_effort.runs) : "");
    }

  protected:
    [[nodiscard]] Capabilities calibrate() const override {
        return {.batch_lines = driver() ? 2'000U : 0U, .by_hand_interval = 128};
    }
    [[nodiscard]] Observation build_and_race(const Trial& trial, Effort effort) const {
        return backends::build_and_observe(
            [&](const Path& executable) { return build(trial, executable); },
            [&](const Path& executable) {
                return race(executable, 0, trial, effort, isolation());
            });
    }

  private:
    [[nodiscard]] virtual backends::BuildResult build_c(const std::string& text,
                                                        const Path& executable) const = 0;
    [[nodiscard]] virtual CSubset subset() const { return {}; }
    /// A command that builds the file and runs it once. Its last word is the executable's name.
    [[nodiscard]] virtual std::string once_by_hand(const std::string& file) const = 0;

    [[nodiscard]] std::vector<Observation> observe_apart(Trials trials) const final {
        return observe_by_splitting(
            trials, {[&](Trials batch) { return race_together(batch); },
                     [&](const Trial& trial) { return build_and_race(trial, batch_effort); }});
    }
    [[nodiscard]] BatchOutcome race_together(Trials trials) const {
        const ScratchFolder folder;
        const std::string text = racing_batch(units_of(trials), translate_, subset());
        if (auto spoiled = spoiled_by(build_between_races(text, folder / "prog"), text))
            return std::move(*spoiled);
        std::vector<Observation> observations;
        for (const Trial* trial : trials)
            observations.push_back(
                race(folder / "prog", observations.size(), *trial, batch_effort, isolation()));
        return observations;
    }
    [[nodiscard]] bool joins_batches(const Trial& trial) const final { return !has_threads(trial); }
    [[nodiscard]] backends::BuildResult build(const Trial& trial,
                                              const Path& executable) const final {
        return build_between_races(whole_file(unit_of(*trial.program), translate_, subset()),
                                   executable);
    }
    [[nodiscard]] std::optional<SpoiledBatch> build_batch(Trials trials, const std::string& driver,
                                                          const Path& executable) const final {
        const std::string text = sequential_batch(units_of(trials), translate_, subset()) + driver;
        return spoiled_by(build_between_races(text, executable), text);
    }
    [[nodiscard]] backends::BuildResult build_between_races(const std::string& text,
                                                            const Path& executable) const {
        const auto held = between_races();
        return build_c(text, executable);
    }

    Translate translate_;
};

class BuiltInBackend final : public TranslatingBackend {
  public:
    BuiltInBackend(const std::string& name, const BackendName::Native& native, Isolation isolation)
        : TranslatingBackend(name, translation_with(native.fault), isolation),
          command_(native_command()),
          native_(native) {
        // This keeps the assembly.
        command_.emplace_back("-save-temps=cwd");
    }
    BuiltInBackend(const std::string& name, const BackendName::CCompiler& compiler,
                   Isolation isolation)
        : TranslatingBackend(name, translate_with<>, isolation), command_(command_for(compiler)) {}

  private:
    [[nodiscard]] backends::BuildResult build_c(const std::string& text,
                                                const Path& executable) const override {
        return backends::build_text(command_, "prog.c", text, executable);
    }
    [[nodiscard]] std::string once_by_hand(const std::string& file) const override {
        return native_ ? native_by_hand(file, native_->fault) : translated_by_hand(file, command_);
    }

    std::vector<std::string> command_;
    std::optional<BackendName::Native> native_;
};

backends::external::Convention c_convention() {
    using backends::external::probe_result;
    const auto in_main = [](std::string_view declaration, std::string_view body) {
        return fmt::format("{}int main(void) {{\n    {}\n}}\n", declaration, body);
    };
    const std::string returning = fmt::format("return {};", probe_result);
    return {
        .extension = ".c",
        .smallest_program = in_main("", "return 0;"),
        .probes = {{in_main("int printf(const char *, ...);\n", R"(printf("pmc\n"); )" + returning),
                    "pmc\n", probe_result},
                   {in_main("", returning), "", probe_result},
                   {in_main("int putchar(int c);\n", "putchar(112); return 0;"), "p"},
                   {in_main("void exit(int status);\n", fmt::format("exit({});", probe_result)), "",
                    probe_result}}};
}

Trial clight_trial(const std::string& text) {
    ProgramPtr program;
    on_deep_stack([&] { program = read_program(text, "probe"); });
    return {program, program->evaluate({})};
}

class ExternalBackend final : public TranslatingBackend, public Caveats {
  public:
    ExternalBackend(const std::string& name, const BackendOptions& options)
        : TranslatingBackend(name, translate_with<>, options.isolation),
          tool_(backends::external::discover(name, c_convention(), options.isolation,
                                             {options.hidden_paths, options.build_time})),
          subset_(
              CSubset::of_compiler([&](const std::string& text) { return tool_->accepts(text); })) {
    }

    [[nodiscard]] std::optional<std::string> excuse(const Trial& trial) const override {
        if (has_threads(trial)) {
            if (runs_threads_.get()) return std::nullopt;
            return "it cannot build the runtime for threads, which needs pthreads and GNU inline "
                   "assembly";
        }
        if (!subset_.may_excuse()) return std::nullopt;
        return subset_.excuse(trial.program->text(),
                              whole_file(unit_of(*trial.program), translate_with<>, subset_));
    }
    [[nodiscard]] std::vector<std::string> caveats() const override {
        return subset_.description();
    }

  private:
    [[nodiscard]] Capabilities calibrate() const override {
        Capabilities found = TranslatingBackend::calibrate();
        if (const backends::external::Pace pace = tool_->profile().pace; pace.is_slow_to_start()) {
            found.batch_lines *= 4;
            found.by_hand_interval = pace.by_hand_interval();
        }
        if (!runs_threads_.get()) found.unsupported.push_back({"thread_create"});
        // The translation counts a pointer's steps in bytes.
        if (subset_.lacks(CSubset::Part::Long) || subset_.lacks(CSubset::Part::Char))
            found.unsupported.insert(found.unsupported.end(),
                                     {Features{"pointer"}, Features{"array"}});
        found.description = description();
        return found;
    }
    [[nodiscard]] std::vector<std::string> description() const {
        std::vector<std::string> sentences = tool_->description();
        std::ranges::copy(caveats(), std::back_inserter(sentences));
        std::ranges::copy(batching_description(), std::back_inserter(sentences));
        if (!runs_threads_.get())
            sentences.emplace_back(
                "It cannot build the runtime for threads, so threads are not tested.");
        return sentences;
    }

    [[nodiscard]] CSubset subset() const override { return subset_; }
    [[nodiscard]] std::chrono::milliseconds start_allowance() const override {
        return tool_->profile().pace.allowance();
    }

    [[nodiscard]] std::optional<BatchDriver> find_driver() const override {
        std::vector<Trial> trials{clight_trial("int main(void) { return 3; }"),
                                  clight_trial("int main(void) { print_int(4); return 5; }"),
                                  clight_trial("int main(void) { return 6; }")};
        std::erase_if(trials, [&](const Trial& trial) { return excuse(trial).has_value(); });
        for (const BatchDriver each :
             {BatchDriver::TimedFork, BatchDriver::Fork, BatchDriver::Restart}) {
            if (passes_self_test(each, trials)) return each;
        }
        return std::nullopt;
    }
    [[nodiscard]] bool runs_the_thread_runtime() const {
        // Threads cannot do without these two, which respelling would drop.
        if (subset_.lacks(CSubset::Part::Volatile) || subset_.lacks(CSubset::Part::Static))
            return false;
        const Trial probe = clight_trial(
            "int x; void f(void *p) { CAS(&x, 0, 7); }\n"
            "int main(void) { thread_create(f, 0); while (!x) {} print_int(x); }\n");
        return build_and_race(probe, {1, 1s, Timeout::Long}).output == "7\n";
    }
    [[nodiscard]] backends::BuildResult build_c(const std::string& text,
                                                const Path& executable) const override {
        return tool_->build(text, executable);
    }
    [[nodiscard]] std::string once_by_hand(const std::string& file) const override {
        return fmt::format("pmc cc --translate {} -o translated.c && {}", shell_word(file),
                           tool_->command_by_hand("translated.c"));
    }

    std::unique_ptr<backends::external::ExternalCompiler> tool_;
    CSubset subset_;
    Lazy<bool> runs_threads_{[this] { return runs_the_thread_runtime(); }};
};

class Factory final : public BackendFactory {
  public:
    explicit Factory(Dialect dialect) : dialect_(dialect) {}

    [[nodiscard]] std::unique_ptr<Backend> make(const std::string& name,
                                                const BackendOptions& options) const override {
        using Made = std::unique_ptr<Backend>;
        return match(
            read_backend_name(name),
            [&](BackendName::External) -> Made {
                return std::make_unique<ExternalBackend>(name, options);
            },
            [&](const auto& known) -> Made {
                return std::make_unique<BuiltInBackend>(name, known, options.isolation);
            });
    }

    /// The native backend runs gcc, so another compiler must vote on gcc.
    [[nodiscard]] std::optional<std::string> referee(const Backend& accused) const override {
        if (accused.name() != native_name && accused.name() != "gcc")
            return std::string(native_name);
        return find_on_path("clang") ? "clang" : "gcc-O2";
    }

    [[nodiscard]] std::vector<FaultInfo> faults() const override {
        std::vector<FaultInfo> infos;
        for (const Fault& fault : clight::faults()) {
            if (dialect_ == Dialect::Both ||
                (fault.needs == Fault::Needs::Threads) == (dialect_ == Dialect::Concurrent))
                infos.push_back(fault.info);
        }
        return infos;
    }

    [[nodiscard]] std::optional<BuildFailed> compile(const Program& program,
                                                     const CompileRequest& request) const override {
        const std::string text = whole_file(unit_of(program), translation_with(request.fault));
        if (request.product == CompileRequest::Product::Translation) {
            write_file(request.output, text);
            return std::nullopt;
        }
        std::vector<std::string> command = native_command();
        if (request.product == CompileRequest::Product::Assembly) command.emplace_back("-S");
        return backends::build_text(std::move(command), "prog.c", text, request.output).failure;
    }

  private:
    Dialect dialect_;
};

}  // namespace

std::shared_ptr<const BackendFactory> backend_factory(Dialect dialect) {
    return std::make_shared<Factory>(dialect);
}

}  // namespace pmc::languages::clight
