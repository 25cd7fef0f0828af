// `pmc fuzz` builds a CampaignPlan from its flags, chooses the dialect, and runs the campaign of
// harness/campaign. It resumes an unfinished campaign in the output folder, and saves the report
// periodically and after an error.

#include <fmt/format.h>

#include <csignal>
#include <map>

#include "cli/campaign_folder.hpp"
#include "cli/campaign_result.hpp"
#include "cli/commands/commands.hpp"
#include "cli/duration.hpp"
#include "cli/options.hpp"
#include "cli/progress.hpp"
#include "cli/shard.hpp"
#include "cli/signals.hpp"
#include "harness/check/detect_dialect.hpp"
#include "reports/campaign/text.hpp"
#include "support/process/process.hpp"
#include "support/text/text.hpp"

namespace pmc::cli {
namespace {

constexpr std::chrono::seconds default_time{60};

/// The dialect that was asked for, or else the largest that every backend reads.
const Language& dialect_for(const LanguageOptions& languages, BackendChoice& choice) {
    const Language* chosen = &languages.language();
    LanguageFamily family = languages.family();
    const bool detects = !languages.names_a_dialect() && family.dialects.size() > 1;
    std::map<std::string, std::string_view> dialects_read;
    for (const Backend* backend : choice.backends(*chosen)) {
        if (!detects || backend->kind() != BackendKind::External) continue;
        chosen = &harness::detect_dialect(family, *backend);
        while (family.dialects.front().get() != chosen)
            family.dialects.erase(family.dialects.begin());
        dialects_read[backend->name()] = chosen->dialect;
    }
    // Observing code depends on the dialect, so describe each backend as calibrated for the chosen
    // one.
    for (const Backend* backend : choice.backends(*chosen)) {
        if (backend->kind() != BackendKind::External) continue;
        std::vector<std::string> sentences = backend->capabilities().description;
        if (detects)
            sentences.push_back(
                fmt::format("It reads the dialect {}.", dialects_read[backend->name()]));
        fmt::print(stderr, "{}: {}\n", printable(backend->name()), printable(join(sentences, " ")));
    }
    return *chosen;
}

/// Shows progress and saves the report periodically, so that a killed campaign can resume.
class SavingProgress final : public Progress {
  public:
    SavingProgress(const std::optional<CampaignFolder>& folder, const Language& language)
        : folder_(folder), language_(language) {}

    void started(const harness::CampaignReport& report) override {
        Progress::started(report);
        if (folder_) folder_->save(report, language_);
    }

    void progressed(const harness::CampaignReport& report) override {
        Progress::progressed(report);
        if (!folder_ || report.seconds < next_save_seconds_) return;
        next_save_seconds_ = report.seconds + std::min(report.seconds / 10, 5.0);
        try {
            folder_->save(report, language_);
            saves_fail_ = false;
        } catch (const UserError& error) {
            // Keep fuzzing, since disk space may be freed before the campaign ends.
            if (!std::exchange(saves_fail_, true))
                say(fmt::format("pmc: warning: {}; going on", printable(error.what())));
        }
    }

    void aborted(const harness::CampaignReport& report) override { last = report; }

    std::optional<harness::CampaignReport> last;

  private:
    const std::optional<CampaignFolder>& folder_;
    const Language& language_;
    double next_save_seconds_ = 0;
    bool saves_fail_ = false;
};

/// Returns the folder's report if this run resumes it. Any other report is moved to history/.
std::optional<harness::CampaignReport> unfinished_in(const CampaignFolder& folder,
                                                     const Language& language,
                                                     std::span<const Backend* const> backends,
                                                     const harness::CampaignPlan& plan) {
    const auto& earlier = folder.earlier();
    if (earlier && harness::can_resume(*earlier, language, backends, plan)) {
        fmt::print(stderr, "resuming after {}\n", reports::progress_text(*earlier));
        return earlier;
    }
    folder.archive_reports();
    return std::nullopt;
}

}  // namespace

int fuzz_command(Arguments& arguments) {
    harness::CampaignPlan plan{.began = harness::Clock::now(), .on_overrun = abandon_processes};
    std::optional<std::uint64_t> seed;
    std::optional<std::uint64_t> jobs;
    std::optional<std::string> time;
    std::optional<std::string> shard;
    std::optional<std::string> out;
    std::optional<std::string> corpus;

    BackendChoice choice(arguments);
    arguments.add("--seed", seed, "The default is drawn from the system's entropy, and printed");
    arguments.add("--count", plan.count, "Stop after this many programs");
    arguments.add("--time", time,
                  "Stop generating after this long, such as 90s or 8h; the default is 60s");
    add_jobs(arguments, jobs);
    arguments.add("--shard", shard, "Check only part I of N, written I/N");
    arguments.add("--out", out,
                  "The folder for the report; an unfinished campaign in it is resumed. Without it, "
                  "findings go to pmc-out");
    arguments.add("--corpus", corpus,
                  "The folder for the cases; the default is corpus under --out");
    CampaignResult result(arguments);
    LanguageOptions languages(arguments);
    arguments.parse();

    result.check();
    const Path place = out.value_or("pmc-out");
    plan.seed = seed_or_entropy(seed);
    plan.seed_drawn = !seed;
    plan.jobs = jobs_or_all(jobs);
    plan.corpus = corpus ? Path(*corpus) : place / "corpus";
    if (shard) plan.shard = parse_shard(*shard);
    if (time || !plan.count) plan.time = time ? parse_time(*time) : default_time;
    stop_gracefully_on_signals();
    // Ctrl-C also kills a `tee` that reads the log. Ignore SIGPIPE, so that the report is still
    // saved.
    std::signal(SIGPIPE, SIG_IGN);

    const Language& language = dialect_for(languages, choice);
    const std::vector<const Backend*>& backends = choice.backends(language);
    std::optional<CampaignFolder> folder;
    if (out) folder.emplace(place);
    if (out || corpus) make_directories(plan.corpus);
    auto earlier = folder ? unfinished_in(*folder, language, backends, plan) : std::nullopt;
    fmt::print(stderr, "seed {}, dialect {}, {}\n", earlier ? earlier->seed : plan.seed,
               language.dialect, counted(plan.jobs, "job"));

    SavingProgress progress(folder, language);
    std::exception_ptr error;
    try {
        progress.last =
            harness::run_campaign(language, backends, plan, progress, std::move(earlier));
    } catch (const std::exception&) {
        if (!progress.last) throw;
        error = std::current_exception();
    }
    progress.clear();
    const harness::CampaignReport& report = *progress.last;
    // Write the folder before printing, since the reader of standard output may be gone. If writing
    // fails, still print the report before throwing.
    try {
        if (!folder && !corpus && !report.findings.empty()) folder.emplace(place).archive_reports();
        if (folder) folder->publish(report, language);
    } catch (const FolderInUse& busy) {
        progress.say(fmt::format("pmc: warning: {}", printable(busy.what())));
    } catch (const UserError&) {
        if (!error) error = std::current_exception();
    }
    const int status = result.show(report, language);
    if (error) std::rethrow_exception(error);
    return status;
}

}  // namespace pmc::cli
