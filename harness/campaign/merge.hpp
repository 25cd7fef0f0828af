// Joins the reports of a campaign's shards.
#pragma once

#include <string>
#include <variant>
#include <vector>

#include "harness/campaign/report.hpp"

namespace pmc::harness {

struct ShardFolder {
    struct Unreadable {
        /// Completes a sentence that starts with the folder's name.
        std::string reason;
    };
    Path folder;
    std::variant<CampaignReport, Unreadable> contents;
};

/// Merges the shards of the campaign that most folders hold, and lists missing or unusable shards
/// as problems. Findings keep their shards' file names. Throws UserError if no folder holds a
/// shard.
CampaignReport merge_shards(const std::vector<ShardFolder>& folders);

}  // namespace pmc::harness
