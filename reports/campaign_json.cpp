#include "reports/campaign_json.hpp"

#include "harness/reach.hpp"
#include "reports/json_value.hpp"

namespace pmc::reports {
namespace {

constexpr int campaign_format = 1;

Json reach_object(const harness::Reach& reach) {
    return {{"covered", reach.covered()}, {"total", reach.total}};
}

Json finding_object(const harness::Finding& finding) {
    const corpus::Case& stored = finding.stored;
    Json object{{"kind", mismatch_names[stored.kind.value_or(MismatchKind::Stdout)]},
                {"file", finding.file.string()},
                {"count", finding.count},
                {"first_seconds", finding.first_seconds},
                {"first_programs", finding.first_programs},
                {"backend", stored.backend},
                {"new", finding.novelty == harness::Finding::Novelty::New},
                {"rules", finding.rules},
                {"why", stored.why},
                {"shape", finding.essence},
                {"trigger", finding.trigger}};
    if (stored.seed && stored.number) {
        object["origin"] = {{"seed", *stored.seed},
                            {"number", *stored.number},
                            {"avoid", format_triggers(finding.avoided)}};
    }
    return object;
}

Json paths_array(const std::vector<Path>& files) {
    Json array = Json::array();
    for (const Path& file : files) array.push_back(file.string());
    return array;
}

}  // namespace

std::string campaign_json(const harness::CampaignReport& report, const Language& language) {
    constexpr auto states =
        enum_names<harness::CampaignReport::State>("running", "interrupted", "complete");
    const harness::Tally& tally = report.tally;
    const harness::Reach rules = harness::rule_reach(tally, language);
    const harness::Reach contexts = harness::context_reach(tally, language);
    Json findings = Json::array();
    for (const harness::Finding& finding : report.findings)
        findings.push_back(finding_object(finding));
    return json_text(
        {{"format", campaign_format},
         {"programs", tally.programs},
         {"lines", tally.lines},
         {"seconds", report.seconds},
         {"language", report.language},
         {"dialect", report.dialect},
         {"backends", report.backends},
         {"seed", report.seed},
         {"state", states[report.state]},
         {"rules", reach_object(rules)},
         {"contexts", reach_object(contexts)},
         {"findings", findings},
         {"fixed", paths_array(report.fixed)},
         {"contested", paths_array(report.contested)},
         {"without_verdict", tally.without_verdict},
         {"unconfirmed", tally.unconfirmed},
         {"unexamined", tally.unexamined},
         {"stage_seconds",
          {{"generate", tally.stages.generate},
           {"oracle", tally.stages.oracle},
           {"backend", tally.stages.backend},
           {"compare", tally.stages.compare},
           {"shrink", tally.stages.shrink}}},
         {"never_reached", {{"rules", rules.missing}, {"contexts", contexts.missing}}}});
}

}  // namespace pmc::reports
