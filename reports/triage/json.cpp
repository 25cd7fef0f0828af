// The JSON output of `run`, `diff`, `replay` and `faults`. An `add_*` function adds fields to an
// existing object, and a `*_object` function builds a new one.

#include "reports/triage/json.hpp"

#include "reports/common/json_value.hpp"
#include "reports/finding/json.hpp"
#include "reports/triage/behaviours.hpp"
#include "reports/triage/difference.hpp"
#include "support/match.hpp"
#include "support/text/encoding.hpp"

namespace pmc::reports {
namespace {

/// A JSON string must be UTF-8, so a stream with other bytes is also given in base64.
void add_stream(Json& object, const std::string& name, const std::string& bytes) {
    object[name] = bytes;
    if (!is_utf8(bytes)) object[name + "_base64"] = base64(bytes);
}

void add_behaviour(Json& object, const Ending& ending, const std::string& output) {
    match(
        ending, [&](const Finished& finished) { object["status"] = finished.status; },
        [&](const Thrown& thrown) {
            object["exception"] = thrown.name;
            object["value"] = thrown.value ? Json(*thrown.value) : Json();
        },
        [&](const Crashed& crashed) { object["signal"] = crashed.signal; },
        [&](const BuildFailed& failed) { object["log"] = failed.log; }, [](const auto&) {});
    add_stream(object, "stdout", output);
}

void add_observation(Json& object, const Observation& observation) {
    add_behaviour(object, observation.ending, observation.output);
    add_stream(object, "stderr", observation.errors);
}

void add_location(Json& object, const Location& location) {
    if (location.line == 0) return;
    object["line"] = location.line;
    object["column"] = location.column;
}

void add_exploration(Json& object, const Evaluation& evaluation) {
    const Exploration& exploration = *evaluation.exploration;
    object["behaviours"] = Json::array();
    object["weak"] = Json::array();
    for (std::size_t index = 0; index < evaluation.behaviours.size(); ++index) {
        Json entry;
        add_behaviour(entry, evaluation.behaviours[index].ending,
                      evaluation.behaviours[index].output);
        if (exploration.weak[index]) object["weak"].push_back(entry);
        object["behaviours"].push_back(std::move(entry));
    }
    object["states"] = exploration.states;
    object["may_hang"] = exploration.may_hang;
}

void add_observed_outcomes(Json& object, const Evaluation& expected, const Observation& observed) {
    if (observed.observed_outcomes.empty()) return;
    for (const ObservedOutcome& row : outcome_counts(expected, observed)) {
        const bool allowed =
            object["seen"].size() < expected.behaviours.size() || is_allowed_hang(expected, row);
        Json& entry = object["seen"].emplace_back(Json{{"times", row.times}, {"allowed", allowed}});
        add_behaviour(entry, row.ending, row.output);
    }
}

Json evaluation_object(const Evaluation& evaluation, const Source* source) {
    Json object{{"outcome", name_of(evaluation.outcome)}};
    if (evaluation.behaviours.size() == 1) add_observation(object, evaluation.observation());
    if (evaluation.exploration && evaluation.is_defined()) add_exploration(object, evaluation);
    object.erase("log");
    if (!evaluation.is_comparable()) object.erase("status");
    if (const auto& obstacle = evaluation.obstacle) {
        object["reason"] = obstacle->reason;
        if (source != nullptr) add_location(object, source->locate(obstacle->span));
        if (!obstacle->rule.empty()) object["rule"] = obstacle->rule;
        if (!obstacle->readings.empty()) object["readings"] = obstacle->readings;
    }
    return object;
}

/// The judgements form a flat list, since JSON parsers reject the deep nesting of a recursive
/// program.
Json derivation_object(const Derivation& derivation) {
    Json judgements = Json::array();
    for (const Judgement& judgement : derivation.judgements) {
        Json& entry = judgements.emplace_back(Json{
            {"depth", judgement.depth}, {"rule", judgement.rule}, {"subject", judgement.subject}});
        if (judgement.line != 0) entry["line"] = judgement.line;
        if (!judgement.flag.empty()) entry["flag"] = judgement.flag;
        if (!judgement.value.empty()) entry["value"] = judgement.value;
        if (judgement.continues) entry["continues"] = true;
        if (judgement.cut) entry["cut"] = true;
    }
    return {{"truncated", derivation.truncated}, {"judgements", std::move(judgements)}};
}

Json rejection_object(const std::string& reason, const Location& location) {
    Json object{{"outcome", name_of(Outcome::Rejected)},
                {"stdout", ""},
                {"stderr", ""},
                {"reason", reason}};
    add_location(object, location);
    return object;
}

Json examination_object(const std::string& backend, const harness::Examination& examined) {
    Json object{{"backend", backend}, {"agrees", !examined.mismatch}};
    if (examined.mismatch) object["kind"] = mismatch_names[examined.mismatch->kind];
    if (examined.excuse) object["excuse"] = *examined.excuse;
    return object;
}

Json triage_object(const harness::Triage& triage) {
    constexpr auto verdicts =
        enum_names<harness::Triage::Verdict>("agree", "mismatch", "no-verdict");
    const Source* const source = triage.trial.program->source();
    Json object{{"file", triage.file},
                {"verdict", verdicts[triage.verdict()]},
                {"oracle", evaluation_object(triage.trial.expected, source)},
                {"backends", Json::array()}};
    for (const harness::Triage::Arm& arm : triage.arms) {
        Json& entry =
            object["backends"].emplace_back(examination_object(arm.backend->name(), arm.examined));
        entry["blamed"] = arm.is_blamed();
        if (arm.examined.excuse) {
            entry["agrees"] = false;
            continue;
        }
        add_observation(entry, arm.examined.observed);
        add_observed_outcomes(entry, triage.trial.expected, arm.examined.observed);
        if (!arm.examined.mismatch) continue;
        const Difference difference =
            difference_of(triage.trial.expected, arm.examined.observed, *arm.examined.mismatch);
        entry["difference"] = difference.text;
        if (source != nullptr) add_location(entry, source->locate(difference.span));
        if (arm.vote)
            entry["referee"] = {{"backend", arm.vote->referee},
                                {"agrees", arm.vote->upholds_oracle}};
        if (!arm.shrunk) continue;
        entry["shrunk"] = corpus::format_case(*arm.shrunk);
        if (arm.twin) entry["twin_case"] = corpus::format_case(arm.twin->stored);
        add_evidence(entry, *arm.shrunk, arm.twin);
    }
    return object;
}

}  // namespace

std::string run_json(const Evaluation& evaluation, const Source* source) {
    Json object = evaluation_object(evaluation, source);
    if (evaluation.derivation) object["derivation"] = derivation_object(*evaluation.derivation);
    return json_text(object);
}

std::string rejection_json(const Rejection& rejection) {
    return json_text(rejection_object(rejection.reason(), rejection.location()));
}

std::string diff_json(std::span<const harness::Triage> triaged, std::span<const Refusal> refused) {
    Json files = Json::array();
    for (const harness::Triage& triage : triaged) files.push_back(triage_object(triage));
    for (const Refusal& refusal : refused) {
        Json& entry = files.emplace_back(
            Json{{"file", refusal.file}, {"verdict", "error"}, {"reason", refusal.reason}});
        if (refusal.location) entry["oracle"] = rejection_object(refusal.reason, *refusal.location);
    }
    return json_text({{"files", files}});
}

std::string replay_json(std::span<const harness::Replayed> cases,
                        std::span<const std::string> backends, const NotReplayed& others) {
    Json entries = Json::array();
    std::size_t failed = 0;
    std::size_t passed = 0;
    for (const harness::Replayed& replayed : cases) {
        const bool has_passed = !replayed.failed() && !replayed.no_verdict;
        Json& entry = entries.emplace_back(Json{
            {"file", replayed.file.string()}, {"passed", has_passed}, {"backends", Json::array()}});
        if (replayed.oracle_differs) entry["oracle"] = *replayed.oracle_differs;
        if (replayed.no_verdict) entry["no_verdict"] = *replayed.no_verdict;
        for (std::size_t index = 0; index < replayed.examinations.size(); ++index) {
            entry["backends"].push_back(
                examination_object(backends[index], replayed.examinations[index]));
        }
        failed += replayed.failed() ? 1U : 0U;
        passed += has_passed ? 1U : 0U;
    }
    return json_text({{"passed", passed},
                      {"failed", failed},
                      {"cases", entries},
                      {"skipped", others.skipped},
                      {"unreadable", others.unreadable}});
}

std::string faults_json(std::span<const FaultInfo> faults) {
    Json entries = Json::array();
    for (const FaultInfo& fault : faults)
        entries.push_back({{"name", fault.name}, {"description", fault.description}});
    return json_text({{"faults", entries}});
}

}  // namespace pmc::reports
