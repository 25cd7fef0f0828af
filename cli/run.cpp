#include <fmt/core.h>
#include <unistd.h>

#include "cli/commands.hpp"
#include "cli/options.hpp"
#include "reports/json.hpp"
#include "reports/triage_text.hpp"

namespace pmc::cli {
namespace {

constexpr int status_when_uncaught = 111;
constexpr int status_when_stuck = 125;

int status_of(const Evaluation& evaluation) {
    if (!evaluation.is_comparable()) return status_when_stuck;
    const auto* finished = std::get_if<Finished>(&evaluation.observation().ending);
    return finished != nullptr ? finished->status : status_when_uncaught;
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
    LanguageOptions languages(arguments);
    arguments.add_program_arguments(program_arguments);
    arguments.parse();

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
    const Evaluation evaluation = loaded.program->evaluate(options);
    if (json) {
        fmt::print("{}", reports::run_json(evaluation, loaded.program->source()));
        return Success;
    }
    if (options.host != HostAccess::Live) {
        fmt::print("{}", evaluation.observation().output);
        fmt::print(stderr, "{}", evaluation.observation().errors);
    }
    std::fflush(stdout);
    // A disputed program has run to its end, so a script gets its streams and nothing else.
    if (evaluation.outcome != Outcome::Disputed || isatty(STDERR_FILENO) != 0) {
        const auto style = reports::Style::for_descriptor(STDERR_FILENO);
        fmt::print(stderr, "{}",
                   reports::obstacle_text(evaluation, loaded.program->source(), style));
    }
    return status_of(evaluation);
}

}  // namespace pmc::cli
