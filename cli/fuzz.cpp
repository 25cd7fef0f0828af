#include <fmt/core.h>
#include <unistd.h>

#include "cli/commands.hpp"
#include "cli/duration.hpp"
#include "cli/options.hpp"
#include "cli/progress.hpp"
#include "cli/signals.hpp"
#include "harness/detect_dialect.hpp"
#include "reports/campaign_json.hpp"
#include "reports/campaign_text.hpp"
#include "support/text.hpp"

namespace pmc::cli {
namespace {

constexpr std::chrono::seconds default_time{60};

harness::Shard parse_shard(std::string_view text) {
    const auto parts = split(text, '/');
    const auto index = parse_integer(parts.front());
    const auto count = parse_integer(parts.back());
    if (parts.size() != 2 || !index || !count || *index < 1 || *index > *count) {
        throw UserError(fmt::format("--shard takes I/N with I from 1 to N, not '{}'", text));
    }
    return {static_cast<std::uint64_t>(*index), static_cast<std::uint64_t>(*count)};
}

/// The dialect that was asked for, or else the largest that every backend reads.
const Language& dialect_for(const LanguageOptions& languages, BackendChoice& choice) {
    const Language* chosen = &languages.language();
    LanguageFamily family = languages.family();
    for (const Backend* backend : choice.backends(*chosen)) {
        if (!is_external(backend->name())) continue;
        std::vector<std::string> sentences = backend->description();
        if (!languages.names_a_dialect() && family.dialects.size() > 1) {
            chosen = &harness::detect_dialect(family, *backend);
            while (family.dialects.front().get() != chosen)
                family.dialects.erase(family.dialects.begin());
            sentences.push_back(fmt::format("It reads the dialect {}.", chosen->dialect()));
        }
        fmt::print(stderr, "{}: {}\n", printable(backend->name()), printable(join(sentences, " ")));
    }
    return *chosen;
}

}  // namespace

int fuzz_command(Arguments& arguments) {
    harness::CampaignPlan plan;
    std::optional<std::uint64_t> seed;
    std::optional<std::uint64_t> jobs;
    std::optional<std::string> time;
    std::optional<std::string> shard;
    std::optional<std::string> out;
    std::optional<std::string> corpus;
    bool json = false;
    BackendChoice choice(arguments);
    arguments.add("--seed", seed, "The default is drawn from the system's entropy, and printed");
    arguments.add("--count", plan.count, "Stop after this many programs");
    arguments.add("--time", time,
                  "Stop generating after this long, such as 90s or 8h; the default is 60s");
    add_jobs(arguments, jobs);
    arguments.add("--shard", shard, "Check only part I of N, written I/N");
    arguments.add("--out", out, "The folder for the report; the default is pmc-out");
    arguments.add("--corpus", corpus,
                  "The folder for the cases; the default is corpus under --out");
    arguments.add("--json", json, "Print the report as one JSON object");
    LanguageOptions languages(arguments);
    arguments.parse();

    const Path folder = out.value_or("pmc-out");
    plan.seed = seed_or_entropy(seed);
    plan.jobs = jobs_or_all(jobs);
    plan.corpus = corpus ? Path(*corpus) : folder / "corpus";
    if (shard) plan.shard = parse_shard(*shard);
    if (time || !plan.count) plan.time = time ? parse_time(*time) : default_time;
    stop_gently_on_signals();

    const Language& language = dialect_for(languages, choice);
    if (out) make_directories(folder);
    if (out || corpus) make_directories(plan.corpus);
    fmt::print(stderr, "seed {}, dialect {}, {}\n", plan.seed, language.dialect(),
               counted(plan.jobs, "job"));
    Progress progress;
    const harness::CampaignReport report =
        harness::run_campaign(language, choice.backends(language), plan, progress);
    progress.clear();

    const std::string as_json = reports::campaign_json(report, language);
    fmt::print("{}", json ? as_json
                          : reports::campaign_text(report, language,
                                                   reports::Style::for_descriptor(STDOUT_FILENO)));
    if (out || (!corpus && !report.findings.empty()))
        write_atomically(folder / "report.json", as_json);
    return report.findings.empty() ? Success : Mismatched;
}

}  // namespace pmc::cli
