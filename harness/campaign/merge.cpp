// Merges shard reports. `merge_shards` picks the campaign that most folders belong to, adds up its
// shards' counts, and deduplicates their findings. A missing, repeated, unfinished or foreign shard
// does not stop the merge: it is listed as a problem, and the result is marked incomplete.

#include "harness/campaign/merge.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "harness/findings/same_bug.hpp"
#include "support/error.hpp"
#include "support/text/text.hpp"

namespace pmc::harness {
namespace {

/// The first setting that shows two shards to be from different campaigns, if there is one.
std::optional<std::string_view> campaign_difference(const CampaignReport& one,
                                                    const CampaignReport& other) {
    if (one.language != other.language) return "language";
    if (one.dialect != other.dialect) return "dialect";
    if (one.backends != other.backends) return "list of backends";
    if (one.shard.count != other.shard.count) return "number of shards";
    if (one.limits.count != other.limits.count) return "count";
    if (one.seed != other.seed && !(one.seed_drawn && other.seed_drawn)) return "seed";
    return std::nullopt;
}

struct ReadShard {
    std::string folder;
    const CampaignReport* report = nullptr;
};

const CampaignReport& commonest_campaign(const std::vector<ReadShard>& shards) {
    const auto shards_in_same_campaign = [&](const ReadShard& shard) {
        return std::ranges::count_if(shards, [&](const ReadShard& other) {
            return !campaign_difference(*shard.report, *other.report);
        });
    };
    const auto most = std::ranges::max_element(shards, {}, shards_in_same_campaign);
    return *most->report;
}

void add_finding(std::vector<Finding>& findings, const Finding& finding) {
    const auto earlier = std::ranges::find_if(
        findings, [&](const Finding& known) { return same_bug(known, finding); });
    if (earlier == findings.end()) {
        findings.push_back(finding);
        return;
    }
    // With a shared corpus, a shard that starts late reports the other shards' new cases as known.
    // So prefer the earliest finding that is marked as new, and a finished one above all.
    const bool is_new = finding.novelty == Finding::Novelty::New;
    const bool was_new = earlier->novelty == Finding::Novelty::New;
    const std::uint64_t count = earlier->count + finding.count;
    const auto rank = [](const Finding& each) {
        return std::pair(each.stored.is_cut_short, each.first_seconds);
    };
    if (is_new && (!was_new || rank(finding) < rank(*earlier))) *earlier = finding;
    earlier->count = count;
}

/// Each shard may have its own copy of the corpus, so cases are identified by file name.
void add_files(std::vector<Path>& files, const std::vector<Path>& more) {
    for (const Path& file : more) {
        if (std::ranges::count(files, file.filename(), &Path::filename) == 0) files.push_back(file);
    }
}

void add_shard(CampaignReport& whole, const CampaignReport& shard) {
    whole.merged->shards.push_back(shard.shard.index);
    whole.seconds = std::max(whole.seconds, shard.seconds);
    whole.tally.add(shard.tally);
    whole.unreplayed = std::max(whole.unreplayed, shard.unreplayed);
    for (const Finding& finding : shard.findings) add_finding(whole.findings, finding);
    add_files(whole.fixed, shard.fixed);
    add_files(whole.contested, shard.contested);
    whole.contested_cases.insert(shard.contested_cases.begin(), shard.contested_cases.end());
    add_files(whole.unreadable, shard.unreadable);
}

void report_missing(std::uint64_t first, std::uint64_t last, std::uint64_t count,
                    std::vector<std::string>& problems) {
    constexpr std::uint64_t most_named_singly = 8;
    if (first <= last && last - first >= most_named_singly) {
        problems.push_back(
            fmt::format("shards {0}/{2} to {1}/{2} are missing", first, last, count));
        return;
    }
    for (std::uint64_t index = first; index <= last; ++index)
        problems.push_back(fmt::format("shard {}/{} is missing", index, count));
}

/// The campaign's shards, by index. If two folders hold the same shard, a finished one is
/// preferred.
std::map<std::uint64_t, ReadShard> shards_of(const CampaignReport& campaign,
                                             const std::vector<ReadShard>& shards,
                                             std::vector<std::string>& problems) {
    std::map<std::uint64_t, ReadShard> chosen;
    for (const ReadShard& shard : shards) {
        if (const auto difference = campaign_difference(campaign, *shard.report)) {
            problems.push_back(fmt::format("'{}' belongs to another campaign: its {} differs",
                                           shard.folder, *difference));
            continue;
        }
        const auto [place, is_first] = chosen.emplace(shard.report->shard.index, shard);
        if (is_first) continue;
        problems.push_back(fmt::format("'{}' and '{}' both hold shard {}/{}, which counts once",
                                       place->second.folder, shard.folder, place->first,
                                       campaign.shard.count));
        if (place->second.report->state != CampaignReport::State::Complete) place->second = shard;
    }
    return chosen;
}

}  // namespace

CampaignReport merge_shards(const std::vector<ShardFolder>& folders) {
    std::vector<std::string> problems;
    std::vector<ReadShard> shards;
    for (const ShardFolder& each : folders) {
        const std::string name = each.folder.string();
        if (const auto* unreadable = std::get_if<ShardFolder::Unreadable>(&each.contents)) {
            problems.push_back(fmt::format("'{}' {}", name, unreadable->reason));
        } else if (std::get<CampaignReport>(each.contents).merged) {
            problems.push_back(fmt::format("'{}' holds a merge, and no shard", name));
        } else {
            shards.push_back({name, &std::get<CampaignReport>(each.contents)});
        }
    }
    if (shards.empty()) throw UserError("there is no shard to merge: " + join(problems, "; "));

    const CampaignReport& campaign = commonest_campaign(shards);
    const std::uint64_t count = campaign.shard.count;
    CampaignReport whole{.language = campaign.language,
                         .dialect = campaign.dialect,
                         .backends = campaign.backends,
                         .seed = campaign.seed,
                         .seed_drawn = campaign.seed_drawn,
                         .limits = campaign.limits,
                         .shard = {.count = count},
                         .merged = Merged()};
    std::uint64_t next = 1;
    for (const auto& [index, shard] : shards_of(campaign, shards, problems)) {
        report_missing(next, index - 1, count, problems);
        next = index + 1;
        add_shard(whole, *shard.report);
        if (shard.report->state == CampaignReport::State::Complete) continue;
        problems.push_back(
            fmt::format("shard {}/{} in '{}' is unfinished: run its command again to resume it",
                        index, count, shard.folder));
    }
    report_missing(next, count, count, problems);
    whole.state =
        problems.empty() ? CampaignReport::State::Complete : CampaignReport::State::Incomplete;
    whole.merged->problems = std::move(problems);
    return whole;
}

}  // namespace pmc::harness
