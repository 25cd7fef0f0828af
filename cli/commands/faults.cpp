// `pmc faults` lists the injected faults. With --score, it measures how soon each is found.

#include <fmt/format.h>

#include "cli/commands/commands.hpp"
#include "cli/duration.hpp"
#include "cli/options.hpp"
#include "cli/signals.hpp"
#include "reports/campaign/mutation_score.hpp"
#include "reports/triage/json.hpp"

namespace pmc::cli {

int faults_command(Arguments& arguments) {
    bool json = false;
    bool score = false;
    std::vector<std::string> only;
    std::string time = "5s";
    std::optional<std::uint64_t> seed;
    std::optional<std::uint64_t> jobs;
    arguments.add("--json", json, "Print one JSON object");
    arguments.add("--score", score, "Fuzz each fault, and report how soon it is found");
    arguments.add("--only", only, "Only this fault. May be repeated");
    arguments.add("--seed", seed, "For --score; the default is drawn from the system's entropy");
    arguments.add("--time", time,
                  "For --score: how long to look for each fault; the default is 5s");
    add_jobs(arguments, jobs);
    LanguageOptions languages(arguments);
    arguments.parse();

    const Language& language = languages.language();
    std::vector<FaultInfo> faults = language.backends->faults();
    for (const std::string& name : only) static_cast<void>(language.backends->with_fault(name));
    std::erase_if(faults, [&](const FaultInfo& fault) {
        return !only.empty() && std::find(only.begin(), only.end(), fault.name) == only.end();
    });
    if (score) {
        stop_gracefully_on_signals();
        const harness::CampaignPlan plan{
            .seed = seed_or_entropy(seed), .time = parse_time(time), .jobs = jobs_or_all(jobs)};
        const auto scores = harness::score_faults(language, faults, plan);
        fmt::print("{}", json ? reports::score_json(scores, plan.seed)
                              : reports::score_text(scores, plan.seed));
    } else if (json) {
        fmt::print("{}", reports::faults_json(faults));
    } else {
        for (const FaultInfo& fault : faults)
            fmt::print("{:<34} {}\n", fault.name, fault.description);
    }
    return Success;
}

}  // namespace pmc::cli
