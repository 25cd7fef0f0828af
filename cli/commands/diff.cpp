// `pmc diff` triages each file in turn, and shrinks the mismatches if asked. A file that cannot be
// loaded is reported, and the others still run.

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>

#include "cli/commands/commands.hpp"
#include "cli/signals.hpp"
#include "cli/triage_file.hpp"
#include "reports/triage/json.hpp"
#include "reports/triage/text.hpp"
#include "support/text/text.hpp"

namespace pmc::cli {

int diff_command(Arguments& arguments) {
    std::vector<std::string> files;
    bool shrink = false;
    bool json = false;
    std::optional<std::uint64_t> fuel;
    std::optional<std::uint64_t> jobs;
    std::vector<std::string> program_arguments;
    arguments.add("FILE", files, "The programs");
    BackendChoice choice(arguments);
    arguments.add("--shrink", shrink, "Shrink each mismatch to a few lines");
    arguments.add("--json", json, "Print the result as one JSON object");
    arguments.add("--fuel", fuel, "Give up after this many rules", 1);
    add_jobs(arguments, jobs);
    LanguageOptions languages(arguments);
    arguments.add_program_arguments(program_arguments);
    arguments.parse();
    stop_gracefully_on_signals();

    std::vector<harness::Triage> triaged;
    std::vector<reports::Refusal> refused;
    std::string input;
    for (const std::string& file : files) {
        LoadedProgram loaded;
        try {
            loaded = languages.load(file, LanguageOptions::IllFormed::MayBeATest);
        } catch (const Rejection& rejection) {
            fmt::print(stderr, "{}\n", rejection.what());
            refused.push_back({file, rejection.reason(), rejection.location()});
            continue;
        } catch (const UserError& error) {
            fmt::print(stderr, "pmc: {}\n", printable(error.what()));
            refused.push_back({file, error.what()});
            continue;
        }
        RunOptions options = loaded.run_options(program_arguments, HostAccess::Reading);
        options.fuel = fuel;
        // Standard input can be read only once, so replay what earlier files have read of it.
        if (options.host == HostAccess::Reading) options.invocation.input = input;
        harness::Triage& triage =
            triaged.emplace_back(triage_file(file, loaded, options, languages, choice));
        if (options.host == HostAccess::Reading) input = triage.trial.expected.invocation.input;
        for (harness::Triage::Arm& arm : triage.arms) {
            if (!shrink || !arm.is_blamed()) continue;
            fmt::print(stderr, "shrinking {} for {}...\n", printable(file),
                       printable(arm.backend->name()));
            harness::shrink_arm(arm, jobs_or_all(jobs),
                                fmt::format("shrunk{}", arm.dialect->extension));
        }
        if (!json)
            fmt::print("{}",
                       reports::triage_text(triage, reports::Style::for_descriptor(STDOUT_FILENO)));
        std::fflush(stdout);
    }
    if (json) fmt::print("{}", reports::diff_json(triaged, refused));
    std::fflush(stdout);
    choice.print_caveats();

    const auto any = [&](harness::Triage::Verdict verdict) {
        return std::any_of(triaged.begin(), triaged.end(),
                           [&](const auto& each) { return each.verdict() == verdict; });
    };
    if (any(harness::Triage::Verdict::Mismatch)) return Mismatched;
    const auto is_ill_formed = [](const harness::Triage& each) {
        return each.trial.expected.outcome == Outcome::Rejected;
    };
    if (!refused.empty() || std::ranges::any_of(triaged, is_ill_formed)) return Misused;
    return any(harness::Triage::Verdict::NoVerdict) ? NoVerdict : Success;
}

}  // namespace pmc::cli
