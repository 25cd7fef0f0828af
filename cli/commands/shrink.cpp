// `pmc shrink` triages one file on one backend, and writes the shrunk case if there is a mismatch.
// Everything else goes to standard error, so that standard output holds only the case.

#include <fmt/format.h>
#include <unistd.h>

#include "cli/commands/commands.hpp"
#include "cli/output_path.hpp"
#include "cli/signals.hpp"
#include "cli/triage_file.hpp"
#include "reports/triage/text.hpp"

namespace pmc::cli {
namespace {

void require_case_path(const Path& output, const Path& input) {
    require_output_path(output, input);
    const Path twin = corpus::twin_path(output);
    std::error_code error;
    if (exists(twin, error)) require_output_path(twin, input);
}

void write_case_and_twin(const Path& output, const harness::Triage::Arm& arm) {
    write_atomically(output, corpus::format_case(*arm.shrunk));
    // A device or a pipe has no folder of its own for the twin.
    std::error_code error;
    if (!is_regular_file(output, error)) return;
    if (!arm.twin) {
        corpus::remove_twin(output);
        return;
    }
    corpus::store_twin(output, *arm.twin);
    fmt::print(stderr, "{}",
               reports::labelled_line("twin file", corpus::twin_path(output).string()));
}

}  // namespace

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
    if (output) require_case_path(*output, file);
    stop_gracefully_on_signals();

    const LoadedProgram loaded = languages.load(file, LanguageOptions::IllFormed::MayBeATest);
    harness::Triage triage =
        triage_file(file, loaded, loaded.run_options(program_arguments, HostAccess::Reading),
                    languages, choice);
    const auto style = reports::Style::for_descriptor(STDERR_FILENO);
    fmt::print(stderr, "{}", reports::triage_text(triage, style));
    choice.print_caveats();
    if (triage.verdict() != harness::Triage::Verdict::Mismatch) {
        fmt::print(stderr, "There is no mismatch to shrink.\n");
        return triage.trial.expected.is_comparable() ? Success : Misused;
    }
    harness::Triage::Arm& arm = triage.arms.front();
    harness::shrink_arm(arm, jobs_or_all(jobs),
                        output ? Path(*output).filename().string()
                               : fmt::format("shrunk{}", arm.dialect->extension));
    if (output) {
        fmt::print(stderr, "{}", reports::shrunk_text(arm, reports::Extent::Glance, style));
        write_case_and_twin(*output, arm);
    } else {
        // Only the twin is not in the case's header.
        if (arm.twin)
            fmt::print(stderr, "{}",
                       reports::shrunk_text(arm, reports::Extent::ChangedLines, style));
        fmt::print("{}", corpus::format_case(*arm.shrunk));
    }
    return Mismatched;
}

}  // namespace pmc::cli
