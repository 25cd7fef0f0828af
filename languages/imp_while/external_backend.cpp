#include "languages/imp_while/external_backend.hpp"

#include "backends/external/execute.hpp"
#include "support/text/text.hpp"

namespace pmc::languages::imp_while {
namespace {

bool is_a_store(std::string_view output) {
    const std::vector<std::string_view> lines = lines_of(output);
    return !lines.empty() && std::ranges::all_of(lines, [](std::string_view line) {
        const std::vector<std::string_view> words = split(line, ' ');
        return words.size() == 3 && words[1] == "=" && !words[2].empty() &&
               words[2].find_first_not_of("-0123456789") == std::string_view::npos;
    });
}

/// The specifications do not say how a line ends, or that the last line must end.
std::string with_plain_line_ends(std::string_view output) {
    std::string text;
    for (const std::string_view line : lines_of(trim(output)))
        text.append(line.substr(0, line.find_last_not_of(" \t\r") + 1)) += '\n';
    return text;
}

using Search = backends::external::Restrictions::Search;

class Implementation final : public Backend, public BatchRunner {
  public:
    Implementation(const std::string& name, std::string_view extension,
                   const BackendOptions& options, Search search)
        : Backend(name, BackendKind::External),
          isolation_(options.isolation),
          tool_(backends::external::discover(name,
                                             {.extension = std::string(extension),
                                              .smallest_program = smallest_program,
                                              .probes = {{smallest_program, "x = 1\n"},
                                                         {"y := 0\n", "y = 0\n"},
                                                         {"z := 5; skip\n", "z = 5\n"}}},
                                             options.isolation,
                                             {options.hidden_paths, options.build_time, search})) {}

    [[nodiscard]] const BatchRunner& batch_runner() const override { return *this; }

    [[nodiscard]] Observation run(const Trial& trial, Timeout timeout) const override {
        const Trial* const alone = &trial;
        RunLimits run_limits = run_limits_for({&alone, 1}, timeout);
        // An interpreter's host takes time to start, and is slow.
        run_limits.time *= 4;
        Observation observed = backends::build_and_observe(
            [&](const Path& executable) { return tool_->build(trial.program->text(), executable); },
            [&](const Path& executable) {
                return backends::execute(executable, {}, run_limits, isolation_);
            });
        observed.output = with_plain_line_ends(observed.output);
        // The specifications do not say how `Err` is reported. So a run surely ended without `Err`
        // only if it printed a store and no message.
        const auto* finished = std::get_if<Finished>(&observed.ending);
        observed.flag_observed = finished != nullptr && finished->status == 0 &&
                                 observed.errors.empty() && is_a_store(observed.output);
        // A compiler may see that every run ends in `Err`, and say so.
        if (std::holds_alternative<BuildFailed>(observed.ending) &&
            trial.expected.outcome == Outcome::Uncaught)
            observed.ending = trial.expected.observation().ending;
        return observed;
    }

    [[nodiscard]] std::vector<Observation> observe(std::span<const Trial* const> trials,
                                                   ObservationLevel /*level*/) const override {
        std::vector<Observation> observations;
        for (const Trial* trial : trials) observations.push_back(run(*trial, Timeout::Short));
        return observations;
    }

    [[nodiscard]] std::optional<std::string> excuse(const Trial& trial) const override {
        const std::optional<Note> form = trial.program->refusable();
        return form ? std::optional("it need not read " + form->text) : std::nullopt;
    }

    [[nodiscard]] std::string command_by_hand(const std::string& file,
                                              const Trial& /*trial*/) const override {
        return tool_->command_by_hand(file);
    }

  private:
    [[nodiscard]] Capabilities calibrate() const override {
        // `observe` already runs each program alone.
        return {.by_hand_interval = 1'000'000, .description = tool_->description()};
    }

    Isolation isolation_;
    std::unique_ptr<backends::external::ExternalCompiler> tool_;
};

}  // namespace

std::unique_ptr<Backend> implementation_backend(const std::string& name, std::string_view extension,
                                                const BackendOptions& options, Search search) {
    return std::make_unique<Implementation>(name, extension, options, search);
}

}  // namespace pmc::languages::imp_while
