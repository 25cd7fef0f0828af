// `pmc grade`. Start at `grade_command`, at the end, which reads the settings, builds the suite and
// lists the submissions. `grade_class` then grades this shard's submissions in parallel, reusing a
// stored grade if its fingerprint is unchanged. ClassRun collects the grades and writes the
// reports. The grading itself is in harness/grade.

#include <fmt/format.h>

#include <algorithm>
#include <mutex>
#include <numeric>

#include "cli/commands/commands.hpp"
#include "cli/grade_folder.hpp"
#include "cli/options.hpp"
#include "cli/progress.hpp"
#include "cli/shard.hpp"
#include "cli/signals.hpp"
#include "harness/grade/grader.hpp"
#include "harness/grade/intake/class_split.hpp"
#include "harness/grade/intake/other_user.hpp"
#include "languages/registry.hpp"
#include "reports/grade/settings.hpp"
#include "reports/grade/text.hpp"
#include "support/parallel.hpp"
#include "support/process/cures.hpp"
#include "support/text/text.hpp"

namespace pmc::cli {
namespace {

namespace grading = harness::grade;

/// The config file, and the flags that override it.
class GradeOptions {
  public:
    explicit GradeOptions(Arguments& arguments) {
        arguments.add("--config", config_,
                      "A JSON file with weights, waived rules and your own tests");
        arguments.add("--seed", seed_, "Chooses the suite; the default is 1");
        arguments.add("--language", language_, "pmc (±C, the default), imp, while, c0 or clight");
        arguments.add(
            "--dialect", dialect_,
            "For ±C: pmc (the default), cmm or cmm-exceptions. For C0: l3 (the default), l2 or l1");
        arguments.add("--build", build_,
                      "The shell command that builds a folder; the default is make, build.sh, "
                      "CMake, dune or cargo");
        arguments.add(
            "--compiler", compiler_,
            "Where the build leaves the compiler, or a command with {dir}, {src} and {exe}");
        arguments.add("--feature", only_, "Grade only this feature. May be repeated");
        arguments.add("--hide", hidden_,
                      "A further file or folder that no submission may read. May be repeated");
    }

    [[nodiscard]] grading::Settings settings() const {
        grading::Settings settings =
            config_ ? reports::read_settings(*config_) : grading::Settings();
        settings.seed = seed_.value_or(settings.seed);
        if (language_) settings.language = language_;
        if (dialect_) settings.dialect = dialect_;
        if (build_) settings.build = build_;
        if (compiler_) settings.compiler = compiler_;
        settings.only = only_;
        return settings;
    }

    /// The paths that no submission may read. The first is `out`.
    [[nodiscard]] std::vector<Path> secrets(const grading::Settings& settings,
                                            const Path& out) const {
        std::vector<Path> paths{out};
        if (config_) paths.emplace_back(*config_);
        paths.insert(paths.end(), hidden_.begin(), hidden_.end());
        for (const auto& entry : settings.own_tests) paths.push_back(entry.second);
        for (Path& path : paths) {
            // A config may come through a pipe, which has no real path.
            std::error_code error;
            Path real = weakly_canonical(absolute(path), error);
            if (!error) path = real.has_filename() ? real : real.parent_path();
        }
        return paths;
    }

  private:
    std::optional<std::string> config_;
    std::optional<std::uint64_t> seed_;
    std::optional<std::string> language_;
    std::optional<std::string> dialect_;
    std::optional<std::string> build_;
    std::optional<std::string> compiler_;
    std::vector<std::string> only_;
    std::vector<std::string> hidden_;
};

/// --no-sandbox and --user.
class IsolationOptions {
  public:
    explicit IsolationOptions(Arguments& arguments) {
        arguments.add("--no-sandbox", no_sandbox_,
                      "Run the submissions under resource limits only");
        arguments.add("--user", user_,
                      "Where there is no sandbox, run the submissions as this user. Needs root");
    }

    [[nodiscard]] Isolation isolation(const std::vector<grading::Submission>& everyone) const {
        const auto account = user_ ? std::optional(unprivileged_account(*user_)) : std::nullopt;
        const bool all_ours = std::ranges::all_of(everyone, [](const grading::Submission& each) {
            return each.path.empty() && !is_external(each.given);
        });
        if (all_ours) return Isolation::LimitsOnly;
        require_executable_scratch();
        if (!no_sandbox_ && !sandbox_obstacle()) return Isolation::Bubblewrap;
        if (account) return Isolation::as_user(*account);
        if (no_sandbox_) return Isolation::LimitsOnly;
        throw UserError(fmt::format(
            "there is no sandbox here ({}). {}\nWithout one, root can give --user NAME, to run the "
            "submissions as another user. With --no-sandbox, they run under resource limits only, "
            "and "
            "can read and change all that you can",
            *sandbox_obstacle(), sandbox_advice()));
    }

  private:
    bool no_sandbox_ = false;
    std::optional<std::string> user_;
};

/// Grades the submissions of one shard, and keeps the folder's reports up to date.
class ClassRun {
  public:
    ClassRun(const grading::Course& course, const GradeFolder& folder, grading::ClassReport& report,
             std::size_t count)
        : course_(course), folder_(folder), report_(report), steps_(count) {}

    /// Reuses a grade that an earlier run gave to the same files under the same suite. A submission
    /// that did not build is tried again, since a missing tool may have been installed.
    bool resume(const std::string& name, const std::string& fingerprint) {
        auto grade = folder_.earlier(name);
        if (!grade || fingerprint.empty() || grade->fingerprint != fingerprint ||
            grade->state != grading::Grade::State::Graded ||
            grade->features.size() != course_.suite.features.size()) {
            return false;
        }
        for (std::size_t index = 0; index < grade->features.size(); ++index)
            grade->features[index].weight = course_.suite.features[index].weight;
        finish(std::move(*grade), " (kept from an earlier run)");
        return true;
    }

    void advance(std::size_t submission, std::size_t steps) {
        const std::lock_guard lock(mutex_);
        steps_[submission] = std::min(steps_[submission] + steps, steps_for_each());
        draw();
    }

    void finish(grading::Grade grade, std::string_view remark = {}) {
        const std::lock_guard lock(mutex_);
        folder_.store(report_, grade);
        progress_.say(fmt::format("[{}/{}] {}: {}{}", report_.grades.size() + 1, steps_.size(),
                                  grade.name, reports::score_of(grade), remark));
        report_.add(std::move(grade));
        // Limit how often the class's reports are rewritten, which is slow for a large class.
        if (std::chrono::steady_clock::now() < next_publishing_) return;
        folder_.publish(report_);
        next_publishing_ = std::chrono::steady_clock::now() + std::chrono::seconds(2);
    }

    /// A submission's progress has one step for each feature, and one for shrinking its bugs.
    [[nodiscard]] std::size_t steps_for_each() const { return course_.suite.features.size() + 1; }

  private:
    void draw() {
        constexpr std::size_t width = 30;
        const std::size_t all = steps_.size() * steps_for_each();
        const std::size_t done = std::accumulate(steps_.begin(), steps_.end(), std::size_t{0});
        progress_.redraw(fmt::format("[{:<{}}] {:>3}%  {} of {} graded",
                                     std::string(width * done / all, '#'), width, 100 * done / all,
                                     report_.grades.size(), steps_.size()));
    }

    const grading::Course& course_;
    const GradeFolder& folder_;
    grading::ClassReport& report_;
    std::mutex mutex_;
    Progress progress_;
    std::vector<std::size_t> steps_;
    std::chrono::steady_clock::time_point next_publishing_;
};

struct ClassPlan {
    std::vector<grading::Submission> everyone;
    std::vector<Path> secrets;
    std::size_t jobs = 1;
    bool fresh = false;
};

void grade_class(const grading::Course& course, const ClassPlan& plan, const GradeFolder& folder,
                 grading::ClassReport& report) {
    std::vector<const grading::Submission*> ours;
    for (std::size_t place = 0; place < plan.everyone.size(); ++place) {
        if (report.owns(place)) ours.push_back(&plan.everyone[place]);
    }
    ClassRun run(course, folder, report, ours.size());
    // Submissions that run as one user could reach each other.
    const std::size_t at_once = course.isolation.account ? 1 : std::min(plan.jobs, ours.size());
    for_each_in_parallel(ours.size(), std::max<std::size_t>(at_once, 1), [&](std::size_t index) {
        const grading::Submission& submission = *ours[index];
        const HiddenPaths hidden_paths = hidden_paths_for(submission, plan.everyone, plan.secrets);
        std::string fingerprint = fingerprint_of(submission, hidden_paths, course.isolation);
        if (!fingerprint.empty()) fingerprint += "-" + course.suite.fingerprint;
        run.advance(index, 0);
        if (plan.fresh || !run.resume(submission.name, fingerprint)) {
            grading::Grade grade =
                grade_submission(course, submission, hidden_paths, plan.jobs / at_once,
                                 [&] { run.advance(index, 1); });
            grade.fingerprint = fingerprint;
            run.finish(std::move(grade));
        }
        run.advance(index, run.steps_for_each());
    });
}

}  // namespace

int grade_command(Arguments& arguments) {
    std::vector<std::string> given;
    std::optional<std::string> out;
    std::optional<std::string> shard;
    std::optional<std::uint64_t> jobs;
    ClassPlan plan;
    bool json = false;
    bool list = false;
    bool split = false;
    bool no_split = false;
    arguments.add_optional("SUBMISSION", given,
                           "A compiler, a folder or archive of one student or of the class, or "
                           "anything that --backend takes");
    arguments.add("--out", out,
                  "The folder for the reports. Grades in it that still hold are kept");
    GradeOptions options(arguments);
    add_jobs(arguments, jobs);
    arguments.add("--shard", shard, "Grade only part I of N of the submissions, written I/N");
    arguments.add("--split", split, "Take each folder or archive as a whole class");
    arguments.add("--no-split", no_split, "Take each argument as one submission, never as a class");
    arguments.add("--fresh", plan.fresh, "Grade again even what has not changed");
    IsolationOptions isolation_options(arguments);
    arguments.add("--list", list, "List the features and their checks, and grade nothing");
    arguments.add("--json", json, "Print the grades as one JSON object");
    arguments.parse();
    if (!list && given.empty())
        throw UserError("grade needs a submission (see `pmc grade --help`)");
    if (!list && out.value_or("").empty())
        throw UserError("grade needs --out, a folder for the reports");
    if (split && no_split) throw UserError("give --split or --no-split, not both");

    const grading::Settings settings = options.settings();
    const LanguageFamily& family = settings.language ? languages::family_named(*settings.language)
                                                     : languages::families().front();
    const Language& language = settings.dialect
                                   ? languages::dialect_named(family, *settings.dialect)
                                   : *family.dialects.front();
    if (list) {
        fmt::print("{}", reports::suite_text(grading::make_suite(language, settings)));
        return Success;
    }
    const Path place = out.value_or("");
    plan.jobs = jobs_or_all(jobs);
    plan.secrets = options.secrets(settings, place);
    plan.everyone = grading::identify_submissions(given, language, plan.secrets);
    for (const grading::Submission& each : plan.everyone) {
        if (!each.path.empty() && lies_within(each.path, plan.secrets.front()))
            throw UserError(fmt::format("--out must not hold the submission '{}'", each.given));
    }
    const Isolation isolation = isolation_options.isolation(plan.everyone);
    if (isolation.account) grading::keep_from_user(isolation, plan.secrets, plan.everyone);
    grading::ClassReport report{.language = std::string(language.name),
                                .dialect = std::string(language.dialect),
                                .seed = settings.seed,
                                .waived = settings.waived,
                                .shard = shard ? parse_shard(*shard) : harness::Shard()};
    const grading::Suite suite = grading::make_suite(language, settings);
    report.suite = suite.fingerprint;
    report.tests = suite.test_count();
    report.warnings = suite.warnings;

    stop_gracefully_on_signals();
    using grading::Splitting;
    const Splitting splitting = split      ? Splitting::All
                                : no_split ? Splitting::None
                                           : Splitting::ByContents;
    grading::Roster roster =
        grading::split_classes(std::move(plan.everyone),
                               {language, settings, plan.secrets, splitting, isolation, plan.jobs});
    plan.everyone = std::move(roster.everyone);
    report.warnings.insert(report.warnings.end(), roster.warnings.begin(), roster.warnings.end());
    for (const grading::Submission& each : plan.everyone) report.roster.push_back(each.name);
    for (const std::string& warning : report.warnings)
        fmt::print(stderr, "pmc: warning: {}\n", printable(warning));

    const GradeFolder folder(place);
    folder.publish(report);
    fmt::print(stderr, "{}, {}\n", reports::conditions_of(report), counted(plan.jobs, "job"));
    try {
        grade_class({family, language, settings, suite, isolation}, plan, folder, report);
    } catch (const Interrupted&) {
        folder.publish(report);
        fmt::print(stderr, "interrupted after {}: the same command goes on from there\n",
                   counted(report.grades.size(), "submission"));
        throw;
    }
    folder.publish(report);
    return folder.show(report, json);
}

}  // namespace pmc::cli
