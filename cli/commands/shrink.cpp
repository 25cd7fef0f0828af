// `pmc shrink` triages one file on one backend, and writes the shrunk case if there is a mismatch.

#include <fmt/core.h>
#include <unistd.h>

#include "cli/commands/commands.hpp"
#include "cli/output_path.hpp"
#include "cli/signals.hpp"
#include "cli/triage_file.hpp"
#include "reports/triage/text.hpp"

namespace pmc::cli {

int shrink_command(Arguments& arguments) {
    std::string file;
    std::optional<std::string> output;
    std::optional<std::uint64_t> jobs;
    std::vector<std::string> program_arguments;
    arguments.add("FILE", file, "A program that the backend gets wrong");
    BackendChoice choice(arguments);
    arguments.add("-o,--output", output, "Where to write the case; the default is standard output");
    add_jobs(arguments, jobs);
    LanguageOptions languages(arguments);
    arguments.add_program_arguments(program_arguments);
    arguments.parse();
    if (choice.names().size() > 1) throw UserError("shrink takes one --backend");
    if (output) require_output_path(*output, file);
    stop_gracefully_on_signals();

    const LoadedProgram loaded = languages.load(file, LanguageOptions::IllFormed::MayBeATest);
    harness::Triage triage =
        triage_file(file, loaded, loaded.run_options(program_arguments, HostAccess::Reading),
                    languages, choice);
    fmt::print(stderr, "{}",
               reports::triage_text(triage, reports::Style::for_descriptor(STDERR_FILENO)));
    choice.print_caveats();
    if (triage.verdict() != harness::Triage::Verdict::Mismatch) {
        fmt::print(stderr, "There is no mismatch to shrink.\n");
        return triage.trial.expected.is_comparable() ? Success : Misused;
    }
    harness::Triage::Arm& arm = triage.arms.front();
    harness::shrink_arm(arm, jobs_or_all(jobs),
                        output ? Path(*output).filename().string()
                               : fmt::format("shrunk{}", arm.dialect->extension));
    const std::string text = corpus::format_case(*arm.shrunk);
    if (output) {
        write_atomically(*output, text);
    } else {
        fmt::print("{}", text);
    }
    return Mismatched;
}

}  // namespace pmc::cli
