#include "languages/c0/backends/external_backend.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>

#include "backends/external/execute.hpp"
#include "backends/external/external_compiler.hpp"
#include "languages/c0/backends/backends.hpp"
#include "languages/c0/backends/plain_batch.hpp"
#include "languages/c0/backends/runtime.hpp"
#include "languages/c0/syntax/library.hpp"
#include "languages/common/backends/caveats.hpp"
#include "languages/common/backends/first_passing.hpp"
#include "support/deep_stack.hpp"
#include "support/text/text.hpp"

namespace pmc::languages::c0 {
namespace {

using backends::external::Extras;
using backends::external::ResultChannel;

/// How a compiler is told of the header, which always lies beside the source.
enum class HeaderPassing : std::uint8_t { None, Flag, SameName };

Extras with_header(HeaderPassing passing, std::string_view header = default_header) {
    Extras extras{.files = {{"prog.h0", std::string(header)}},
                  .files_command = "pmc cc --header prog.l3 -o prog.h0"};
    if (passing == HeaderPassing::Flag) extras.flags = {"-l", "prog.h0"};
    return extras;
}

/// Only `_c0_main` is sure to be exported, so a batch's `main` asks the runtime which to call.
Extras extras_for_a_batch(HeaderPassing passing, std::string_view driver) {
    Extras extras = with_header(passing, fmt::format("{}int pmc_case();\n", default_header));
    extras.runtime = batch_runtime("int _c0_main(void);", "_c0_main()").append(driver);
    return extras;
}

std::string c0_returning(std::string_view result) {
    return fmt::format("int main() {{\n    return {};\n}}\n", result);
}

backends::external::Convention c0_convention(Tier level) {
    using backends::external::probe_result;
    return {
        .extension = std::string(extensions[level]),
        .smallest_program = c0_returning("0"),
        .probes = {{c0_returning(std::to_string(probe_result)), "", probe_result},
                   {c0_returning("5"), "", 5},
                   {c0_returning("0")}},
        .flags = course_conventions().flags,
        .runtime = runtime(),
        .runtime_command = fmt::format("pmc cc --runtime prog{}", extensions[level]),
        .channels = {ResultChannel::Output, ResultChannel::Status, ResultChannel::OutputAndStatus}};
}

Trial c0_trial(const std::string& text, Tier level = Tier::L3) {
    ProgramPtr program;
    on_deep_stack([&] { program = read_program(text, "/dev/null/prog", level); });
    return {program, program->evaluate({})};
}

/// Whether an exit status is the low byte of the number in `printed`.
bool is_status_of(std::string_view printed, int status) {
    const auto result = parse_integer(trim(printed));
    return result && (*result & 0xFF) == status;
}

class ExternalBackend final : public C0Backend, public Caveats {
  public:
    ExternalBackend(const std::string& name, Tier level, const BackendOptions& options)
        : C0Backend(name, options.isolation),
          level_(level),
          tool_(backends::external::discover(name, c0_convention(level), options.isolation,
                                             {options.hidden_paths, options.build_time})),
          profile_(tool_->profile()) {}

    [[nodiscard]] std::optional<std::string> excuse(const Trial& trial) const override {
        const C0Program& program = own(*trial.program);
        if (program.needs_header() && !reads_headers()) return "it takes no header with -l";
        if (!program.violations().empty()) return std::nullopt;
        if (program.needs_header() && !has_library_.get())
            return "it links its programs itself, and without the course's library";
        if (trial.expected.outcome == Outcome::Uncaught && hides_exceptions_.get())
            return "it is an interpreter that reports an exception in a way of its own";
        return why_unlinkable(program);
    }
    [[nodiscard]] std::optional<Ending> type_check(const Program& program) const override {
        // An interpreter would run the program, and end with its status or never.
        if (profile_.is_interpreter || (own(program).needs_header() && !reads_headers()))
            return std::nullopt;
        return C0Backend::type_check(program);
    }

    [[nodiscard]] std::string command_by_hand(const std::string& file,
                                              const Trial& trial) const override {
        const C0Program& program = own(*trial.program);
        if (!program.violations().empty()) return tool_->call_by_hand(file, extras_for(program));
        return tool_->command_by_hand(file, extras_for(program)) +
               (profile_.channel == ResultChannel::Status ? "; echo $?" : "");
    }

    [[nodiscard]] bool needs_own_call(const Trial& trial) const override {
        return batches() && !joins_batches(trial);
    }

    [[nodiscard]] std::vector<std::string> caveats() const override {
        if (profile_.channel != ResultChannel::Status) return {};
        return {
            "Its programs give main's result as their exit status, so results are compared "
            "modulo 256."};
    }

  private:
    [[nodiscard]] Capabilities calibrate() const override {
        // These probes call the compiler, and neither needs the other's answer.
        for_each_in_parallel(2, 2, [&](std::size_t probe) {
            static_cast<void>(probe == 0 ? has_library_.get() : batches());
        });
        Capabilities found{
            .batch_lines = batch_lines(),
            // Without batches, every run is already one by hand.
            .by_hand_interval = batches() ? profile_.pace.by_hand_interval() : 1'000'000,
            .description = description()};
        if (!has_library_.get()) found.unsupported = {{library_feature}};
        return found;
    }
    [[nodiscard]] bool batches() const { return driver() || plain_batches_.get(); }
    [[nodiscard]] std::size_t batch_lines() const {
        if (!batches()) return 0;
        if (!profile_.pace.is_slow_to_start()) return 1'500;
        // Below L3 a batch is one function, and a register allocator is slow on a long one.
        return level_ == Tier::L3 ? 8'000 : 4'000;
    }
    [[nodiscard]] std::vector<std::string> description() const {
        std::vector<std::string> sentences = tool_->description();
        std::ranges::copy(caveats(), std::back_inserter(sentences));
        if (level_ == Tier::L3 && !has_library_.get()) {
            sentences.emplace_back(
                reads_headers() ? "It links without the course's library, so that is not tested."
                                : "It takes no header with -l, so the library is not tested.");
        }
        if (hides_exceptions_.get()) {
            sentences.emplace_back(
                "It reports an exception by no signal, so programs that raise one are not tested.");
        }
        const std::optional<PlainBatches>& plain = plain_batches_.get();
        if (!plain) {
            std::ranges::copy(batching_description(), std::back_inserter(sentences));
        } else if (plain->joining == Joining::Summed) {
            sentences.emplace_back(
                "Its batches add up their programs' results, so each program that raises an "
                "exception costs a call.");
        }
        return sentences;
    }

    [[nodiscard]] HeaderPassing find_header_passing() const {
        if (level_ != Tier::L3) return HeaderPassing::None;
        struct HeaderProbe {
            HeaderPassing passing;
            const char* text;
            std::string_view header = default_header;
        };
        // Two spellings, so that a bug with locals or with typedef does not hide the library. No
        // compiler can know the last probe's type unless it reads the file.
        const std::vector<HeaderProbe> probes{
            {HeaderPassing::Flag, "int main() {\n    fpt x = 0;\n    return x;\n}\n"},
            {HeaderPassing::Flag, "int main() {\n    return ftoi(0);\n}\n"},
            {HeaderPassing::SameName, "int main() {\n    pmc_word x = 0;\n    return x;\n}\n",
             "typedef int pmc_word;\n"}};
        const auto read = first_passing(probes, [&](const HeaderProbe& probe) {
            return !tool_->refusal(probe.text, with_header(probe.passing, probe.header));
        });
        return read ? read->passing : HeaderPassing::None;
    }
    [[nodiscard]] bool reads_headers() const {
        return header_passing_.get() != HeaderPassing::None;
    }
    [[nodiscard]] Extras extras_for(const C0Program& program) const {
        return program.needs_header() ? with_header(header_passing_.get(), program.header())
                                      : Extras{};
    }
    [[nodiscard]] bool links_the_library() const {
        return reads_headers() &&
               (profile_.uses_our_runtime ||
                tool_->accepts(c0_returning("ftoi(0)"), with_header(header_passing_.get())));
    }
    /// An interpreter that gives 1 / 0 a value has a bug. One that stops with a message has not.
    [[nodiscard]] bool reports_exceptions_otherwise() const {
        if (!profile_.is_interpreter) return false;
        const Trial trap = c0_trial(c0_returning("1 / 0"));
        const Observation observed = run(trap, Timeout::Long);
        return std::holds_alternative<Finished>(observed.ending) &&
               !(observed.errors.empty() && parse_integer(trim(observed.output)));
    }
    [[nodiscard]] std::optional<BatchDriver> find_driver() const override {
        const bool works =
            profile_.uses_our_runtime && reads_headers() &&
            passes_self_test(BatchDriver::TimedFork,
                             std::vector{c0_trial(c0_returning("3")), c0_trial(c0_returning("4"))});
        return works ? std::optional(BatchDriver::TimedFork) : std::nullopt;
    }

    [[nodiscard]] PlainBatches plain_batches(Joining joining) const {
        const auto build_joined = [this](Trials trials, const std::string& text,
                                         const Path& executable) {
            const bool needs_header = std::ranges::any_of(
                trials, [](const Trial* trial) { return own(*trial->program).needs_header(); });
            return tool_->build(text, executable,
                                needs_header ? with_header(header_passing_.get()) : Extras{});
        };
        const auto run_joined = [this](const Path& executable, const Evaluation& expected) {
            const Trial trial{
                .expected = {.behaviours = expected.behaviours, .steps = expected.steps}};
            const Trial* const alone = &trial;
            RunLimits run_limits = run_limits_for_batch({&alone, 1});
            run_limits.time += start_allowance();
            Observation observed = backends::execute(executable, {}, run_limits, isolation());
            observed.flag_observed = true;
            interpret(trial, observed);
            return observed;
        };
        return {joining, level_, profile_.channel == ResultChannel::Status, build_joined,
                run_joined};
    }
    [[nodiscard]] std::optional<PlainBatches> find_plain_batches() const {
        if (driver()) return std::nullopt;
        std::vector<PlainBatches> forms;
        if (level_ != Tier::L1 && !profile_.is_interpreter)
            forms = {plain_batches(Joining::Selected), plain_batches(Joining::SelectedThroughLoop)};
        forms.push_back(plain_batches(Joining::Summed));
        return first_passing(forms, [&](const PlainBatches& form) {
            return batch_comes_out_right(
                {c0_trial(c0_returning("3"), level_), c0_trial(c0_returning("4"), level_),
                 c0_trial(c0_returning("9"), level_)},
                [&](Trials batch) { return form.observe(batch); });
        });
    }
    [[nodiscard]] std::vector<Observation> observe_together(Trials trials) const override {
        if (trials.empty() || !plain_batches_.get()) return C0Backend::observe_together(trials);
        const PlainBatches& plain = *plain_batches_.get();
        return observe_by_splitting(
            trials, {[&](Trials batch) { return plain.observe(batch); },
                     [&](const Trial& trial) { return run(trial, Timeout::Short); },
                     plain.joining == Joining::Summed ? went_wrong : failed_to_build});
    }
    [[nodiscard]] std::chrono::milliseconds start_allowance() const override {
        return profile_.pace.allowance();
    }

    /// Gives the run the form that the course's runtime would have given it.
    void interpret(const Trial& trial, Observation& observed) const override {
        const Observation& expected = trial.expected.observation();
        auto* const finished = std::get_if<Finished>(&observed.ending);
        if (finished != nullptr && profile_.channel == ResultChannel::Status &&
            observed.output.empty()) {
            // A result can look like a shell's report of a signal, so first ask if it is the right
            // one.
            const bool is_right = is_status_of(expected.output, finished->status);
            if (!is_right) C0Backend::interpret(trial, observed);
            if (!std::holds_alternative<Finished>(observed.ending)) return;
            // If an interpreter printed a message, the status is the interpreter's and not the
            // program's.
            if (!is_right && profile_.is_interpreter && !observed.errors.empty()) return;
            observed.output = is_right ? expected.output : fmt::format("{}\n", finished->status);
            finished->status = 0;
            return;
        }
        if (finished != nullptr && profile_.channel == ResultChannel::OutputAndStatus &&
            is_status_of(observed.output, finished->status))
            finished->status = 0;
        if (!profile_.uses_our_runtime && parse_integer(trim(observed.output)))
            observed.output = fmt::format("{}\n", trim(observed.output));
        C0Backend::interpret(trial, observed);
    }

    [[nodiscard]] std::optional<BuildFailed> refusal(const C0Program& program) const override {
        return tool_->refusal(program.text(), extras_for(program));
    }
    [[nodiscard]] backends::BuildResult build(const Trial& trial,
                                              const Path& executable) const override {
        return tool_->build(trial.program->text(), executable, extras_for(own(*trial.program)));
    }
    [[nodiscard]] bool joins_batches(const Trial& trial) const override {
        if (!C0Backend::joins_batches(trial) || own(*trial.program).has_own_header()) return false;
        const std::optional<PlainBatches>& plain = plain_batches_.get();
        return !plain || plain->can_hold(trial);
    }
    [[nodiscard]] std::optional<SpoiledBatch> build_batch(Trials trials, const std::string& driver,
                                                          const Path& executable) const override {
        std::string text;
        std::string dispatch;
        for (std::size_t index = 0; index < trials.size(); ++index) {
            text += renamed(own(*trials[index]->program), fmt::format("p{}_", index));
            dispatch += fmt::format("    if (pmc_case() == {0}) return p{0}_main();\n", index);
        }
        text += fmt::format("int main() {{\n{}    return 0;\n}}\n", dispatch);
        return spoiled_by(
            tool_->build(text, executable, extras_for_a_batch(header_passing_.get(), driver)),
            text);
    }

    Tier level_;
    std::unique_ptr<backends::external::ExternalCompiler> tool_;
    backends::external::CompilerProfile profile_;
    Lazy<HeaderPassing> header_passing_{[this] { return find_header_passing(); }};
    /// Absent if the driver works, which is faster, or if no batch does.
    Lazy<std::optional<PlainBatches>> plain_batches_{[this] { return find_plain_batches(); }};
    Lazy<bool> has_library_{[this] { return links_the_library(); }};
    Lazy<bool> hides_exceptions_{[this] { return reports_exceptions_otherwise(); }};
};

}  // namespace

std::unique_ptr<Backend> external_backend(const std::string& name, Tier level,
                                          const BackendOptions& options) {
    return std::make_unique<ExternalBackend>(name, level, options);
}

}  // namespace pmc::languages::c0
