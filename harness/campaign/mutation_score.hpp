// How well a campaign finds the bugs that can be put into the project's own compiler.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "harness/campaign/campaign.hpp"

namespace pmc::harness {

struct Hunt {
    FaultInfo fault;
    /// The first finding. Its file is not kept.
    std::optional<Finding> finding;
    /// Of its shrunk program.
    std::size_t tokens = 0;
};

/// Runs the plan against each fault until the first finding, one fault for each job.
std::vector<Hunt> hunt_faults(const Language& language, const std::vector<FaultInfo>& faults,
                              const CampaignPlan& plan);

/// Over the faults that were found.
std::size_t median_tokens(const std::vector<Hunt>& hunts);

/// As a C lexer counts them.
std::size_t count_tokens(std::string_view program);

}  // namespace pmc::harness
