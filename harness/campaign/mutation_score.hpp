// Mutation testing of pmc itself: measures how quickly a campaign finds each injected fault.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "harness/campaign/campaign.hpp"

namespace pmc::harness {

/// The result of fuzzing one injected fault.
struct FaultScore {
    FaultInfo fault;
    /// The first finding. Its file is not kept.
    std::optional<Finding> finding;
    /// The number of tokens in the finding's shrunk program.
    std::size_t tokens = 0;
};

/// Runs the plan against each fault until the first finding, one fault for each job.
std::vector<FaultScore> score_faults(const Language& language, const std::vector<FaultInfo>& faults,
                                     const CampaignPlan& plan);

/// The median size of the shrunk programs, over the faults that were found.
std::size_t median_tokens(const std::vector<FaultScore>& scores);

/// Counts tokens as a C lexer would.
std::size_t count_tokens(std::string_view program);

}  // namespace pmc::harness
