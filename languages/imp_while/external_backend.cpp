#include "languages/imp_while/external_backend.hpp"

#include "backends/external/execute.hpp"
#include "languages/common/backends/splitting.hpp"
#include "languages/imp_while/joined_program.hpp"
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
                   std::shared_ptr<const Semantics> semantics, const BackendOptions& options,
                   Search search)
        : Backend(name, BackendKind::External),
          semantics_(std::move(semantics)),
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
        Observation observed =
            run_text(trial.program->text(), run_limits_for({&alone, 1}, timeout));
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
        const auto alone = [&](const Trial& trial) { return run(trial, Timeout::Short); };
        return observe_in_two_ways(
            trials, [&](const Trial& trial) { return can_be_joined(trial) && batches_.get(); },
            [&](Trials joinable) {
                return observe_by_splitting(
                    joinable, {[&](Trials batch) { return run_joined(batch); }, alone, went_wrong});
            },
            [&](Trials others) {
                std::vector<Observation> observations;
                for (const Trial* trial : others) observations.push_back(alone(*trial));
                return observations;
            });
    }

    [[nodiscard]] bool needs_own_call(const Trial& trial) const override {
        return !can_be_joined(trial) && batches_.get();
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
        Capabilities found{.description = tool_->description()};
        if (batches_.get()) {
            const backends::external::Pace pace = tool_->profile().pace;
            // An interpreter may recurse once for each statement of a sequence.
            found.batch_lines = pace.is_slow_to_start() ? 2'000 : 400;
            found.by_hand_interval = pace.by_hand_interval();
        } else {
            // `observe` already runs each program alone.
            found.by_hand_interval = 1'000'000;
            found.description.emplace_back(
                "It cannot run a batch, so it is called once for each program, which is slower.");
        }
        return found;
    }

    static bool can_be_joined(const Trial& trial) {
        return trial.expected.outcome == Outcome::Exit && !trial.program->refusable();
    }

    [[nodiscard]] Observation run_text(const std::string& text, RunLimits run_limits) const {
        // An interpreter's host takes time to start, and is slow.
        run_limits.time = 4 * run_limits.time + tool_->profile().pace.allowance();
        Observation observed = backends::build_and_observe(
            [&](const Path& executable) { return tool_->build(text, executable); },
            [&](const Path& executable) {
                return backends::execute(executable, {}, run_limits, isolation_);
            });
        observed.output = with_plain_line_ends(observed.output);
        return observed;
    }

    [[nodiscard]] BatchOutcome run_joined(Trials trials) const {
        trials = trials.first(std::min(trials.size(), most_joined_programs));
        const Observation whole =
            run_text(joined_program(trials), run_limits_for(trials, Timeout::Short));
        const auto* const finished = std::get_if<Finished>(&whole.ending);
        auto stores = stores_in(whole.output, trials.size());
        // An interpreter may report an error with status 0, and no store.
        if (finished == nullptr || finished->status != 0 || whole.output.empty() || !stores)
            return SpoiledBatch{};
        std::vector<Observation> observations;
        for (std::string& store : *stores)
            observations.push_back({.output = std::move(store), .ending = Finished{}});
        return observations;
    }

    [[nodiscard]] bool passes_self_test() const {
        std::vector<Trial> trials;
        for (const char* text : {smallest_program, "x := 2; y := 3\n"}) {
            const ProgramPtr program = semantics_->parse(text, "prog");
            trials.push_back({program, program->evaluate({})});
        }
        return batch_comes_out_right(std::move(trials),
                                     [&](Trials batch) { return run_joined(batch); });
    }

    std::shared_ptr<const Semantics> semantics_;
    Isolation isolation_;
    std::unique_ptr<backends::external::ExternalCompiler> tool_;
    Lazy<bool> batches_{[this] { return passes_self_test(); }};
};

}  // namespace

std::unique_ptr<Backend> implementation_backend(const std::string& name, std::string_view extension,
                                                std::shared_ptr<const Semantics> semantics,
                                                const BackendOptions& options, Search search) {
    return std::make_unique<Implementation>(name, extension, std::move(semantics), options, search);
}

}  // namespace pmc::languages::imp_while
