// `excuse` lists the reasons for which an external compiler is excused from a program. Those that
// depend on how the compiler starts programs are measured lazily, each with a one-line probe.

#include "languages/pmc/backends/exemptions.hpp"

#include <fmt/format.h>

#include "languages/pmc/program.hpp"
#include "syntax/clashing_names.hpp"
#include "syntax/parse.hpp"

namespace pmc::languages::plus_minus_c {
namespace {

bool main_takes_argv(const syntax::Program& program) {
    return std::ranges::any_of(program.functions(), [](const syntax::Function* function) {
        return function->name == "main" && function->parameters.size() > 1;
    });
}

/// Evaluates the program again under an `argv[0]` that differs in its length and in every byte.
bool depends_on_its_name(const Trial& trial) {
    const Evaluation renamed = trial.program->evaluate(
        {.invocation = trial.expected.invocation, .program_name = "/another/name"});
    const auto seen = [](const Evaluation& evaluation) {
        const Observation& observation = evaluation.observation();
        std::string text = observation.output + summary_of(observation.ending);
        if (!observation.memory) return text;
        for (const MemoryWord& word : *observation.memory) text += fmt::format(" {}", word.value);
        return text;
    };
    return renamed.outcome != trial.expected.outcome || seen(renamed) != seen(trial.expected);
}

}  // namespace

// A script or an interpreter that starts the program may give it any `argv[0]`. An interpreter's
// command may keep the arguments for itself, or read the source from standard input.
Exemptions::Exemptions(const Backend& backend, syntax::Dialect dialect,
                       const backends::external::CompilerProfile& profile)
    : backend_(backend),
      dialect_(dialect),
      is_interpreter_(profile.is_interpreter),
      renames_programs_([this] {
          return misprints(
              R"(int main(int argc, char** argv) { printf("%s", argv[0]); return 0; })", {});
      }),
      withholds_arguments_([this] {
          return misprints(R"(int main(int argc, char** argv) { printf("%d", argc); return 0; })",
                           {.arguments = {"a", "b"}});
      }),
      withholds_input_([this] {
          return misprints("int main() { putchar(getchar()); return 0; }", {.input = "a"});
      }) {}

bool Exemptions::misprints(const char* text, const Invocation& invocation) const {
    Trial probe{std::make_shared<TreeProgram>(syntax::parse(text), dialect_)};
    probe.expected = probe.program->evaluate({.invocation = invocation});
    const Observation observed = backend_.run(probe, Timeout::Long);
    return std::holds_alternative<Finished>(observed.ending) &&
           observed.output != probe.expected.observation().output;
}

std::optional<std::string> Exemptions::excuse(const Trial& trial) const {
    const syntax::Program& tree = tree_of(*trial.program);
    if (const auto clash = syntax::first_clashing_name(tree, dialect_))
        return fmt::format("the program defines {}; rename it", *clash);
    for (const std::string& entry : trial.expected.invocation.environment) {
        const std::string name = entry.substr(0, entry.find('='));
        if (name == "PWD" || name == "OLDPWD" || name == "SHLVL" || name == "_")
            return fmt::format("the program reads {}, which a shell that starts it sets", name);
    }
    if (main_takes_argv(tree) && renames_programs_.get() && depends_on_its_name(trial))
        return "the result depends on argv[0], which this compiler chooses itself";
    if (!is_interpreter_) return std::nullopt;
    const Invocation& invocation = trial.expected.invocation;
    if (!invocation.arguments.empty() && withholds_arguments_.get())
        return "its command does not pass arguments on to the program";
    if (!invocation.input.empty() && withholds_input_.get())
        return "its command does not pass standard input on to the program";
    return std::nullopt;
}

}  // namespace pmc::languages::plus_minus_c
