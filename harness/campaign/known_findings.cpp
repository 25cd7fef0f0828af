// Replays the corpus at the start of a campaign. `replay_file` runs each case on every backend. A
// case that still fails becomes a finding, so the campaign avoids its trigger from the start. A
// case that passes on the backend that it was found on is marked as fixed, and counts as a new
// finding if it ever fails again.

#include "harness/campaign/known_findings.hpp"

#include <algorithm>
#include <iterator>

#include "corpus/store.hpp"
#include "harness/check/compare.hpp"
#include "harness/check/replay.hpp"
#include "harness/findings/explain.hpp"
#include "harness/findings/finding.hpp"
#include "harness/findings/pattern_file.hpp"
#include "harness/findings/same_bug.hpp"
#include "support/parallel.hpp"

namespace pmc::harness {
namespace {

/// The result of replaying one file of the corpus.
struct FileResult {
    bool readable = true;
    bool had_time = true;
    /// Whether the file records a finding, as opposed to a hand-written test.
    bool was_found = false;
    bool fixed = false;
    /// One for each backend that fails it.
    std::vector<Finding> failures;
    std::vector<UnfinishedFinding> unfinished;
};

bool is_readable(const Path& file) try {
    corpus::load(file);
    return true;
} catch (const UserError&) {
    return false;
}

/// The case's twin, if this backend still gets it right.
std::optional<corpus::Twin> twin_for(const Path& file, const Failure& failure,
                                     const Language& language, const Backend& backend) {
    const std::optional<corpus::Twin> stored = corpus::load_twin(file);
    Trial trial{stored ? reparse(language, stored->stored.program) : nullptr};
    if (!trial.program) return std::nullopt;
    trial.expected = trial.program->evaluate({.invocation = stored->stored.invocation});
    if (!trial.expected.has_verdict() || backend.excuse(trial)) return std::nullopt;
    Observation observed = backend.run(trial, Timeout::Short);
    if (compare(trial.expected, observed)) return std::nullopt;
    return twin_of(language, failure, {std::move(trial), std::move(observed)});
}

/// A compiler's message may have line numbers, which a case's header shifts.
bool is_described_by(const Failure& failure, std::string_view description) {
    const bool is_refused = std::holds_alternative<BuildFailed>(failure.observed.ending);
    const auto comparable = [&](std::string text) {
        if (is_refused) std::erase_if(text, [](char each) { return each >= '0' && each <= '9'; });
        return text;
    };
    const std::string wanted = comparable(std::string(description));
    return wanted == comparable(describe(failure.observed, failure.trial.expected)) ||
           wanted == comparable(describe(failure.observed));
}

void add_failure(FileResult& result, const Replayed& replayed, const Examination& examined,
                 const Language& language, const Backend& backend) {
    const Failure failure{*replayed.trial, examined.observed, *examined.mismatch};
    const corpus::Case& stored = replayed.stored;
    const bool is_its_own = stored.backend == backend.name();
    corpus::Case now = case_of(language, backend, failure, failure.mismatch.kind);
    // If the case fails in another way, a new bug may be in it, whose pattern must not count as
    // known.
    const bool fails_as_before = is_described_by(failure, stored.observed);
    now.command = backend.command_by_hand(replayed.file.filename(), failure.trial);
    Finding& finding = result.failures.emplace_back(finding_of(failure, is_its_own ? stored : now));
    finding.file = replayed.file;
    const bool has_pattern = load_pattern(finding);
    finding.rules = rules_named_in(finding.stored, *language.semantics);
    finding.twin = twin_for(replayed.file, failure, language, backend);
    const bool is_plain_failure = examined.witness->trial.program == failure.trial.program;
    if (is_plain_failure &&
        (finding.stored.is_cut_short || (result.was_found && !has_pattern && fails_as_before)))
        result.unfinished.push_back({finding, failure, &backend});
}

// Skip an unreadable case, so that it does not abort the campaign.
FileResult replay_file(const Path& file, const Language& language,
                       std::span<const Backend* const> backends) try {
    if (!is_readable(file)) return {.readable = false};
    const Replayed replayed = replay(file, language, backends);
    FileResult result{.was_found = replayed.stored.kind.has_value()};
    for (std::size_t index = 0; index < replayed.examinations.size(); ++index) {
        const Examination& examined = replayed.examinations[index];
        if (examined.witness) {
            add_failure(result, replayed, examined, language, *backends[index]);
        } else if (!examined.excuse && replayed.stored.backend == backends[index]->name()) {
            result.fixed = true;
        }
    }
    return result;
} catch (const Rejection&) {
    return {.readable = false};
}

/// Points each finding at its file in the corpus, and stores the case again if the file is missing.
/// The corpus may have been moved or lost since a resumed campaign last ran.
void restore_case_files(std::vector<Finding>& findings, const Path& corpus,
                        std::vector<Path>& files) {
    for (Finding& finding : findings) {
        const Path name = finding.file.filename();
        const auto found = std::ranges::find(files, name, &Path::filename);
        if (found != files.end()) {
            finding.file = *found;
        } else {
            finding.file = files.emplace_back(corpus / name);
            corpus::store(finding.file, finding.as_filed());
        }
        if (finding.twin && !corpus::load_twin(finding.file))
            corpus::store_twin(finding.file, *finding.twin);
    }
}

std::vector<Path> cases_of(const Language& language, const Path& corpus) {
    std::error_code error;
    if (!exists(corpus, error)) return {};
    std::vector<Path> files = corpus::files_in(corpus);
    std::erase_if(files, [&](const Path& file) { return file.extension() != language.extension; });
    return files;
}

/// Keeps those of the report's findings that still fail, and adds the other failures.
void reconcile_findings(const std::vector<Finding>& failures, const std::vector<Path>& unreplayed,
                        CampaignReport& report) {
    const auto same_case = [](const Finding& one) {
        return [&](const Finding& other) {
            return one.file == other.file && one.stored.backend == other.stored.backend;
        };
    };
    std::erase_if(report.findings, [&](const Finding& finding) {
        return std::ranges::none_of(failures, same_case(finding)) &&
               std::ranges::count(unreplayed, finding.file) == 0;
    });
    for (const Finding& failure : failures) {
        const auto earlier = std::ranges::find_if(report.findings, [&](const Finding& finding) {
            return same_case(failure)(finding) || same_bug(finding, failure);
        });
        if (earlier == report.findings.end()) {
            report.findings.push_back(failure);
        } else if (!report.replayed) {
            ++earlier->count;
            if (failure.novelty == Finding::Novelty::New) earlier->novelty = failure.novelty;
        }
    }
}

/// Keeps those that the report lists, and gives them its novelty and origin.
std::vector<UnfinishedFinding> as_reported(std::vector<UnfinishedFinding> candidates,
                                           const CampaignReport& report) {
    std::vector<UnfinishedFinding> listed;
    for (UnfinishedFinding& each : candidates) {
        const auto found = std::ranges::find_if(report.findings, [&](const Finding& finding) {
            return finding.file == each.finding.file &&
                   finding.stored.backend == each.backend->name();
        });
        if (found != report.findings.end())
            listed.push_back({*found, std::move(each.failure), each.backend});
    }
    return listed;
}

}  // namespace

std::vector<UnfinishedFinding> replay_known_findings(const Language& language,
                                                     std::span<const Backend* const> backends,
                                                     const CampaignPlan& plan,
                                                     Clock::time_point deadline,
                                                     CampaignReport& report) {
    std::vector<Path> files = cases_of(language, plan.corpus);
    restore_case_files(report.findings, plan.corpus, files);
    std::vector<FileResult> results(files.size());
    for_each_in_parallel(files.size(), plan.jobs, [&](std::size_t index) {
        results[index] = Clock::now() < deadline ? replay_file(files[index], language, backends)
                                                 : FileResult{.had_time = false};
    });

    report.fixed.clear();
    report.unreadable.clear();
    std::vector<Finding> failures;
    std::vector<Path> unreplayed;
    std::vector<UnfinishedFinding> unfinished;
    for (std::size_t index = 0; index < files.size(); ++index) {
        FileResult& result = results[index];
        std::ranges::move(result.unfinished, std::back_inserter(unfinished));
        if (!result.had_time) unreplayed.push_back(files[index]);
        if (!result.readable) report.unreadable.push_back(files[index]);
        if (result.fixed) report.fixed.push_back(files[index]);
        if (result.fixed && result.failures.empty()) corpus::mark_as_fixed(files[index]);
        const bool regressed = !result.failures.empty() && corpus::take_fixed_mark(files[index]);
        // In a resumed campaign, a case that the report lacks was stored after the campaign began,
        // perhaps by the campaign itself. It therefore counts as new.
        const bool known = result.was_found && !regressed && !report.replayed;
        for (Finding& failure : result.failures) {
            failure.novelty = known ? Finding::Novelty::Known : Finding::Novelty::New;
            failures.push_back(std::move(failure));
        }
    }
    reconcile_findings(failures, unreplayed, report);
    report.unreplayed = unreplayed.size();
    report.replayed = true;
    return as_reported(std::move(unfinished), report);
}

}  // namespace pmc::harness
