// Helpers that make programs, faulty backends and campaigns for the harness's tests.
#pragma once

#include <functional>
#include <string>
#include <utility>

#include "core/language.hpp"
#include "harness/campaign/campaign.hpp"
#include "languages/registry.hpp"

namespace pmc::tests {

inline const Language& dialect(std::string_view name = "pmc") {
    return languages::dialect_named(languages::family_named("pmc"), name);
}

inline Trial trial_of(std::string text, const RunOptions& options = {}) {
    Trial trial{dialect().semantics->parse(std::move(text), "prog.c")};
    trial.expected = trial.program->evaluate(options);
    return trial;
}

inline std::unique_ptr<Backend> faulty(const std::string& fault) {
    return dialect().backends->with_fault(fault);
}

inline harness::CampaignReport campaign_on(const Backend& backend,
                                           const harness::CampaignPlan& plan,
                                           const Language& language = dialect()) {
    const Backend* const alone = &backend;
    harness::CampaignListener silent;
    return harness::run_campaign(language, {&alone, 1}, plan, silent);
}

}  // namespace pmc::tests
