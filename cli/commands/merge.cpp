// `pmc merge` joins the shards of a campaign, or of a graded class if the folders hold grades.

#include "harness/campaign/merge.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "cli/campaign_folder.hpp"
#include "cli/campaign_result.hpp"
#include "cli/commands/commands.hpp"
#include "cli/grade_folder.hpp"
#include "corpus/store.hpp"
#include "support/text/text.hpp"

namespace pmc::cli {
namespace {

/// Drops repeated folders and the output folder, which `pmc merge night/* --out night/all` names as
/// an input when it is run a second time.
std::vector<Path> distinct_inputs(const std::vector<std::string>& given, const Path& out) {
    std::vector<Path> folders;
    for (const Path folder : given) {
        std::error_code error;
        const auto is_it = [&](const Path& other) { return equivalent(folder, other, error); };
        if (!is_it(out) && std::ranges::none_of(folders, is_it)) folders.push_back(folder);
    }
    return folders;
}

void require_no_shard_in(const Path& out) {
    const harness::ShardFolder there = read_shard(out);
    const auto* report = std::get_if<harness::CampaignReport>(&there.contents);
    if (report != nullptr && !report->merged) {
        throw UserError(fmt::format("'{}' holds a campaign of its own: give --out another folder",
                                    out.string()));
    }
}

/// Whether the file holds this case as it was before a shard finished shrinking it.
bool holds_unfinished(const Path& file, const corpus::Case& stored) try {
    const corpus::Case there = corpus::load(file);
    return there.is_cut_short && !stored.is_cut_short && there.backend == stored.backend &&
           there.program == stored.program;
} catch (const UserError&) {
    return false;
}

/// Applies the shards' findings, fixes and contested cases to this corpus, since the shards may
/// have worked on copies. A report contains its cases and their twins, so those copies are not
/// needed.
void update_corpus(harness::CampaignReport& report, const Path& corpus) {
    make_directories(corpus);
    const std::vector<Path> there = corpus::files_in(corpus);
    const auto find_by_name = [&](const Path& file) {
        return std::ranges::find(there, file.filename(), &Path::filename);
    };
    for (const Path& file : report.fixed) {
        if (const auto found = find_by_name(file); found != there.end())
            corpus::mark_as_fixed(*found);
    }
    for (Path& file : report.contested) {
        const auto stored = report.contested_cases.find(file.filename());
        if (stored == report.contested_cases.end()) continue;
        file = corpus::contested_folder(corpus) / stored->first;
        corpus::store(file, stored->second);
    }
    for (harness::Finding& finding : report.findings) {
        const auto found = find_by_name(finding.file);
        finding.file = found != there.end() ? *found : corpus / finding.file.filename();
        corpus::store(finding.file, finding.as_filed());
        if (holds_unfinished(finding.file, finding.stored))
            write_atomically(finding.file, corpus::format_case(finding.as_filed()));
        if (finding.twin) corpus::store_twin(finding.file, *finding.twin);
        corpus::take_fixed_mark(finding.file);
    }
}

int merge_campaign(const std::vector<Path>& inputs, const Path& out, const Path& corpus,
                   const CampaignResult& result) {
    require_no_shard_in(out);
    std::vector<harness::ShardFolder> shards;
    shards.reserve(inputs.size());
    for (const Path& input : inputs) shards.push_back(read_shard(input));
    harness::CampaignReport report = harness::merge_shards(shards);

    const CampaignFolder folder(out);
    folder.archive_reports();
    update_corpus(report, corpus);
    folder.publish(report, language_of(report));
    const int status = result.show(report, language_of(report));
    for (const std::string& problem : report.merged->problems)
        fmt::print(stderr, "pmc: {}\n", printable(problem));
    return report.merged->problems.empty() ? status : Misused;
}

}  // namespace

int merge_command(Arguments& arguments) {
    std::vector<std::string> given;
    std::optional<std::string> out;
    std::optional<std::string> corpus;
    arguments.add("DIR", given, "The --out folder of each shard");
    arguments.add("--out", out, "The folder for the joined report");
    arguments.add("--corpus", corpus,
                  "The folder for the cases; the default is corpus under --out");
    CampaignResult result(arguments);
    arguments.parse();
    result.check();
    if (!out) throw UserError("merge needs --out, a folder for the joined report");

    const std::vector<Path> inputs = distinct_inputs(given, *out);
    if (std::ranges::any_of(inputs, holds_grades))
        return merge_class(inputs, *out, result.wants_json());
    return merge_campaign(inputs, *out, corpus ? Path(*corpus) : Path(*out) / "corpus", result);
}

}  // namespace pmc::cli
