// `pmc run` evaluates a program under the oracle, and exits as the program does. It can also print
// the derivation, or write it as HTML or LaTeX.

#include <fmt/format.h>
#include <unistd.h>

#include "cli/commands/commands.hpp"
#include "cli/options.hpp"
#include "cli/output_path.hpp"
#include "reports/derivation/derivation.hpp"
#include "reports/triage/behaviours.hpp"
#include "reports/triage/json.hpp"
#include "reports/triage/text.hpp"

namespace pmc::cli {
namespace {

constexpr int status_when_uncaught = 111;
constexpr int status_when_stuck = 125;

/// The one behaviour that a run shows.
const Observation& shown_by(const Evaluation& evaluation) {
    return evaluation.behaviours[evaluation.exploration ? evaluation.exploration->traced : 0];
}

int status_of(const Evaluation& evaluation, const CourseConventions& conventions) {
    if (!evaluation.is_comparable()) return status_when_stuck;
    const Ending& ending = shown_by(evaluation).ending;
    if (const auto signal = conventions.signal_for(ending)) return 128 + *signal;
    const auto* finished = std::get_if<Finished>(&ending);
    return finished != nullptr ? finished->status : status_when_uncaught;
}

/// The flags that ask for a derivation.
class TraceRequest {
  public:
    explicit TraceRequest(Arguments& arguments) {
        arguments.add("--trace", printed_, "Print the derivation after the program's output");
        arguments.add("--depth", depth_, "Leave out the premises that are nested deeper");
        arguments.add("--line", line_, "Keep only the judgements that start on this line", 1);
        arguments.add("--behaviour", behaviour_,
                      "With threads: trace a schedule that leads to this behaviour, by its number",
                      1);
        arguments.add("--html", html_, "Write the derivation to this file, as a page that folds");
        arguments.add("--latex", latex_, "Write the derivation to this file, as proof trees");
    }

    /// Whether the derivation goes to standard output.
    [[nodiscard]] bool is_printed() const {
        return printed_ || ((depth_ || line_ || behaviour_) && !html_ && !latex_);
    }

    [[nodiscard]] std::optional<TraceFilter> filter() const {
        if (!is_printed() && !html_ && !latex_) return std::nullopt;
        TraceFilter filter{.depth = depth_, .line = line_};
        if (behaviour_) filter.behaviour = *behaviour_ - 1;
        return filter;
    }

    void check_outputs(const std::string& file) const {
        for (const auto& output : {html_, latex_}) {
            if (output) require_output_path(*output, file);
        }
    }

    void write_files(const reports::TracedRun& run) const {
        if (!filter()) return;
        if (run.evaluation.is_defined() && behaviour_ > run.evaluation.behaviours.size()) {
            throw UserError(fmt::format("there is no behaviour {}: the program has {}", *behaviour_,
                                        run.evaluation.behaviours.size()));
        }
        if (!run.evaluation.derivation) throw UserError("this language has no derivations");
        if (line_ && run.evaluation.derivation->judgements.empty())
            fmt::print(stderr, "pmc: no judgement of this run starts on line {}\n", *line_);
        if (html_) write_file(*html_, reports::derivation_html(run));
        if (latex_) write_file(*latex_, reports::derivation_latex(run));
    }

  private:
    bool printed_ = false;
    std::optional<std::uint64_t> depth_;
    std::optional<std::uint64_t> line_;
    std::optional<std::uint64_t> behaviour_;
    std::optional<std::string> html_;
    std::optional<std::string> latex_;
};

void print_derivation(const Derivation& derivation, std::string_view output) {
    if (!output.empty()) fmt::print("{}", output.ends_with('\n') ? "\n" : "\n\n");
    fmt::print("{}",
               reports::derivation_text(derivation, reports::Style::for_descriptor(STDOUT_FILENO)));
}

}  // namespace

int run_command(Arguments& arguments) {
    std::string file;
    bool json = false;
    std::optional<std::uint64_t> fuel;
    std::vector<std::string> program_arguments;
    arguments.add("FILE", file, "The program");
    arguments.add("--json", json, "Print the outcome as one JSON object");
    arguments.add("--fuel", fuel, "Give up after this many rules", 1);
    TraceRequest trace(arguments);
    LanguageOptions languages(arguments);
    arguments.add_program_arguments(program_arguments);
    arguments.parse();
    trace.check_outputs(file);

    LoadedProgram loaded;
    try {
        loaded = languages.load(file);
    } catch (const Rejection& rejection) {
        if (!json) throw;
        fmt::print("{}", reports::rejection_json(rejection));
        return Success;
    }
    RunOptions options =
        loaded.run_options(program_arguments, json ? HostAccess::Writing : HostAccess::Live);
    options.fuel = fuel;
    options.record_memory = false;
    options.trace = trace.filter();
    // A stored case keeps the default `argv[0]`, with which its expected result was recorded.
    if (options.host != HostAccess::Sealed) options.program_name = Path(file).replace_extension();
    Evaluation evaluation = loaded.program->evaluate(options);
    trace.write_files(
        {file, evaluation, loaded.program->source(), loaded.language->semantics->rules()});
    if (!trace.is_printed()) evaluation.derivation.reset();
    if (json) {
        fmt::print("{}", reports::run_json(evaluation, loaded.program->source()));
        return Success;
    }
    const Observation& shown = shown_by(evaluation);
    if (!evaluation.printed_live) {
        fmt::print("{}", shown.output);
        fmt::print(stderr, "{}", shown.errors);
    }
    if (evaluation.derivation) print_derivation(*evaluation.derivation, shown.output);
    std::fflush(stdout);
    fmt::print(stderr, "{}", reports::behaviours_text(evaluation));
    // A disputed program has run to its end, so explain the dispute only on a terminal. A script
    // gets just the program's own streams.
    if (evaluation.outcome != Outcome::Disputed || isatty(STDERR_FILENO) != 0) {
        const auto style = reports::Style::for_descriptor(STDERR_FILENO);
        fmt::print(stderr, "{}",
                   reports::obstacle_text(evaluation, loaded.program->source(), style));
    }
    return status_of(evaluation, loaded.language->conventions);
}

}  // namespace pmc::cli
