// `pmc gen` prints one generated program, or writes a suite with expected outputs and a runner.

#include <fmt/format.h>

#include "cli/commands/commands.hpp"
#include "cli/options.hpp"
#include "reports/campaign/suite_runner.hpp"
#include "support/text/text.hpp"

namespace pmc::cli {
namespace {

bool can_be_judged_by_a_script(const Trial& trial, const CourseConventions& conventions) {
    const Evaluation& expected = trial.expected;
    if (!expected.has_verdict() || expected.behaviours.size() > 1 || trial.program->refusable())
        return false;
    // A script can recognise an uncaught exception only if the course's conventions give it a
    // signal.
    return expected.outcome != Outcome::Uncaught ||
           conventions.signal_for(expected.observation().ending);
}

void write_suite(const Language& language, Recipe recipe, std::uint64_t count, const Path& folder) {
    make_directories(folder);
    const CourseConventions conventions = language.conventions;
    for (std::uint64_t written = 0; written < count; ++recipe.number) {
        Trial trial{language.generate(recipe)};
        trial.expected = trial.program->evaluate({.strict = true});
        if (!can_be_judged_by_a_script(trial, conventions)) continue;
        corpus::Case stored = corpus::case_of(language, trial);
        stored.seed = recipe.seed;
        stored.number = recipe.number;
        const Path base = folder / fmt::format("{:05}", ++written);
        write_file(Path(base).concat(".stdout"), std::exchange(stored.output, {}));
        write_file(Path(base).concat(language.extension), corpus::format_case(stored));
    }
    write_file(folder / "run.sh", reports::suite_runner(language.extension, conventions));
    if (!conventions.runtime.empty()) write_file(folder / "runtime.c", conventions.runtime);
    using std::filesystem::perms;
    permissions(folder / "run.sh", perms::owner_exec | perms::group_exec | perms::others_exec,
                std::filesystem::perm_options::add);
}

}  // namespace

int gen_command(Arguments& arguments) {
    std::optional<std::uint64_t> seed;
    std::optional<std::uint64_t> number;
    std::optional<std::uint64_t> count;
    std::optional<std::string> out;
    std::string avoid;
    arguments.add("--seed", seed, "The default is drawn from the system's entropy, and printed");
    arguments.add("--number", number,
                  "Which of the seed's programs, as a finding names it; the default is 0");
    arguments.add("--avoid", avoid,
                  "The triggers to steer away from, as a finding's origin names them");
    arguments.add("--count", count, "How many programs to write to --out", 1);
    arguments.add("--out", out, "The folder for a suite, with its expected results and a runner");
    LanguageOptions languages(arguments);
    arguments.parse();
    if (count > 1 && !out) throw UserError("--count needs --out, a folder for the programs");

    const Language& language = languages.language();
    const Recipe recipe = recipe_of(seed_or_entropy(seed), number.value_or(0), avoid);
    if (!seed) fmt::print(stderr, "seed {}\n", recipe.seed);
    if (!out) {
        const ProgramPtr program = language.generate(recipe);
        const std::string heading = language.conventions.heading(program->evaluate({}));
        fmt::print("{}{}{}", heading, heading.empty() ? "" : "\n", program->text());
        return Success;
    }
    write_suite(language, recipe, count.value_or(1), *out);
    fmt::print(stderr, "wrote {} to {}\n", counted(count.value_or(1), "program"), printable(*out));
    return Success;
}

}  // namespace pmc::cli
