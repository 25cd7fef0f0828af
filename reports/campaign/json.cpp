// Writes and reads a campaign's report.json. The `*_object` functions write its parts, and the
// `*_in` functions read them back. The `*_at` functions read and validate single fields, since the
// file may have been truncated or edited.

#include "reports/campaign/json.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <set>

#include "harness/campaign/coverage.hpp"
#include "reports/common/json_value.hpp"
#include "reports/finding/json.hpp"
#include "support/text/text.hpp"

namespace pmc::reports {
namespace {

constexpr std::uint64_t campaign_format = 1;
constexpr auto campaign_states =
    enum_names<harness::CampaignReport::State>("running", "interrupted", "complete", "incomplete");

Json coverage_object(const harness::CoverageSummary& coverage) {
    return {{"covered", coverage.covered()}, {"total", coverage.total}};
}

/// A JSON string must be UTF-8, so a case with other bytes is also stored in quoted form.
void add_case(Json& object, const std::string& field, const corpus::Case& stored) {
    const std::string text = corpus::format_case(stored);
    object[field] = text;
    if (printable(text) != text) object[field + "_quoted"] = quote(text);
}

Features first_or_none(const std::vector<Features>& triggers) {
    return triggers.empty() ? Features() : triggers.front();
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
                {"why", stored.explanation()},
                {"symptom",
                 {{"class", harness::symptom_classes[finding.symptom.kind]},
                  {"signature", finding.symptom.signature}}},
                {"shape", first_or_none(finding.triggers.any_of)},
                {"trigger", first_or_none(finding.triggers.to_avoid())}};
    if (finding.triggers.any_of.size() > 1) object["triggers"] = finding.triggers.any_of;
    if (!finding.other_patterns.empty()) object["other_patterns"] = finding.other_patterns;
    add_case(object, "case", finding.as_filed());
    if (finding.twin) {
        object["twin"] = corpus::twin_path(finding.file).string();
        add_case(object, "twin_case", finding.twin->stored);
    }
    add_evidence(object, stored, finding.twin);
    if (stored.seed && stored.number) {
        object["origin"] = {
            {"seed", *stored.seed}, {"number", *stored.number}, {"avoid", finding.avoided}};
    }
    return object;
}

Json contested_cases_array(const harness::CampaignReport& report) {
    Json array = Json::array();
    for (const auto& [name, stored] : report.contested_cases) {
        Json object{{"file", name.string()}};
        add_case(object, "case", stored);
        array.push_back(std::move(object));
    }
    return array;
}

Json paths_array(const std::vector<Path>& files) {
    Json array = Json::array();
    for (const Path& file : files) array.push_back(file.string());
    return array;
}

template <typename T>
Json value_or_null(const std::optional<T>& value) {
    return value ? Json(*value) : Json();
}

void add_shard_fields(Json& object, const harness::CampaignReport& report) {
    if (report.merged) {
        object["shards"] = {{"merged", report.merged->shards}, {"count", report.shard.count}};
        object["problems"] = report.merged->problems;
        return;
    }
    object["shard"] = {{"index", report.shard.index}, {"count", report.shard.count}};
    Json unfinished = Json::array();
    for (const harness::NumberRange& range : report.unfinished)
        unfinished.push_back({{"first", range.first}, {"end", range.end}});
    object["resume"] = {
        {"replayed", report.replayed}, {"next", report.next_number}, {"unfinished", unfinished}};
    if (report.small_programs > 0) object["resume"]["small"] = report.small_programs;
}

Json firings_object(const harness::Tally& tally, const Language& language) {
    Json object = Json::object();
    for (std::size_t rule = 0; rule < tally.rules.size(); ++rule) {
        if (tally.rules[rule] > 0)
            object[std::string(language.semantics->rules()[rule].name)] = tally.rules[rule];
    }
    return object;
}

void require_valid_field(bool is_valid, std::string_view field) {
    if (!is_valid) throw DamagedReport(fmt::format("the field '{}' is wrong", field));
}

// The library's own conversion would turn -1 into a huge number.
std::uint64_t count_at(const Json& object, const std::string& field) {
    require_valid_field(object.at(field).is_number_unsigned(), field);
    return object.at(field);
}

double seconds_at(const Json& object, const std::string& field) {
    constexpr double fifty_years = 1.6e9;
    const double seconds = object.at(field);
    require_valid_field(seconds >= 0 && seconds < fifty_years, field);
    return seconds;
}

template <typename Names>
auto named_at(const Json& object, const std::string& field, const Names& names) {
    const auto value = names.find(object.at(field).get<std::string>());
    require_valid_field(value.has_value(), field);
    return *value;
}

std::vector<Path> paths_at(const Json& object, const std::string& field) {
    const auto names = object.at(field).get<std::vector<std::string>>();
    return {names.begin(), names.end()};
}

corpus::Case case_at(const Json& object, const std::string& field) try {
    std::optional<std::string> text = object.at(field).get<std::string>();
    if (object.contains(field + "_quoted")) {
        const std::string quoted = object.at(field + "_quoted");
        std::string_view rest = quoted;
        text = unquote(rest);
    }
    corpus::Case stored = corpus::parse_case(text.value_or(""), object.at("file"));
    require_valid_field(stored.expect.has_value(), field);
    return stored;
} catch (const UserError& error) {
    throw DamagedReport(error.what());
}

std::optional<corpus::Twin> twin_in(const Json& object) {
    if (!object.contains("twin_case")) return std::nullopt;
    auto assembly = assembly_in(object);
    require_valid_field(assembly.has_value(), "assembly");
    return corpus::Twin{case_at(object, "twin_case"), std::move(*assembly)};
}

harness::Finding finding_in(const Json& object) {
    using Novelty = harness::Finding::Novelty;
    harness::Finding finding{
        .file = object.at("file").get<std::string>(),
        .stored = case_at(object, "case"),
        .novelty = object.at("new").get<bool>() ? Novelty::New : Novelty::Known,
        .count = count_at(object, "count"),
        .first_seconds = seconds_at(object, "first_seconds"),
        .first_programs = count_at(object, "first_programs"),
        .twin = twin_in(object)};
    require_valid_field(finding.file.has_extension(), "file");
    finding.is_pattern_apart = finding.stored.pattern.empty() && object.contains("pattern");
    if (finding.is_pattern_apart) object.at("pattern").get_to(finding.stored.pattern);
    object.at("rules").get_to(finding.rules);
    finding.symptom = {named_at(object.at("symptom"), "class", harness::symptom_classes),
                       object.at("symptom").at("signature").get<std::string>()};
    const auto shape = object.at("shape").get<Features>();
    finding.triggers.any_of = object.value("triggers", std::vector{shape});
    finding.other_patterns = object.value("other_patterns", std::vector<std::string>());
    Features& incidental = finding.triggers.incidental;
    std::ranges::set_difference(shape, object.at("trigger").get<Features>(),
                                std::inserter(incidental, incidental.end()));
    if (object.contains("origin")) object.at("origin").at("avoid").get_to(finding.avoided);
    return finding;
}

// Rules and contexts are stored by name, since their numbers may change between versions.
harness::Tally tally_in(const Json& object, const Language& language) {
    const Json& stages = object.at("stage_seconds");
    harness::Tally tally{.programs = count_at(object, "programs"),
                         .lines = count_at(object, "lines"),
                         .without_verdict = count_at(object, "without_verdict"),
                         .unconfirmed = count_at(object, "unconfirmed"),
                         .unexamined = count_at(object, "unexamined"),
                         .stages = {.generate = stages.at("generate").get<double>(),
                                    .oracle = stages.at("oracle").get<double>(),
                                    .backend = stages.at("backend").get<double>(),
                                    .compare = stages.at("compare").get<double>(),
                                    .shrink = stages.at("shrink").get<double>()}};
    Coverage coverage;
    const Json& firings = object.at("rule_firings");
    for (const Rule& rule : language.semantics->rules()) {
        const std::string name(rule.name);
        coverage.rules.push_back(firings.contains(name) ? count_at(firings, name) : 0);
    }
    const auto missing = object.at("never_reached").at("contexts").get<std::set<std::string>>();
    for (const RuleContext& context : language.semantics->contexts()) {
        if (!missing.contains(context.name)) coverage.contexts.push_back(context.number);
    }
    tally.add(coverage);
    return tally;
}

void read_shard_fields(const Json& object, harness::CampaignReport& report) {
    if (object.contains("shards")) {
        report.shard.count = count_at(object.at("shards"), "count");
        report.merged.emplace();
        object.at("shards").at("merged").get_to(report.merged->shards);
        object.at("problems").get_to(report.merged->problems);
        return;
    }
    harness::Shard& shard = report.shard;
    shard = {count_at(object.at("shard"), "index"), count_at(object.at("shard"), "count")};
    require_valid_field(
        shard.index >= 1 && shard.index <= shard.count && shard.count <= harness::Shard::most,
        "shard");
    const Json& resume = object.at("resume");
    report.replayed = resume.at("replayed");
    report.next_number = count_at(resume, "next");
    if (resume.contains("small")) report.small_programs = count_at(resume, "small");
    for (const Json& range : resume.at("unfinished")) {
        const harness::NumberRange read{count_at(range, "first"), count_at(range, "end")};
        require_valid_field(read.first < read.end && read.end <= report.next_number, "unfinished");
        report.unfinished.push_back(read);
    }
}

harness::CampaignReport report_in(const Json& object, const FindLanguage& find) {
    if (!object.is_object() || !(object.contains("programs") || object.contains("state")))
        throw UserError("it is no campaign's report");
    if (const std::uint64_t format = count_at(object, "format"); format > campaign_format) {
        throw UserError(fmt::format("it has format {}, and this pmc reads up to {}: upgrade pmc",
                                    format, campaign_format));
    }
    harness::CampaignReport report;
    object.at("language").get_to(report.language);
    object.at("dialect").get_to(report.dialect);
    object.at("backends").get_to(report.backends);
    report.seed = count_at(object, "seed");
    report.seed_drawn = object.at("seed_drawn");
    const Json& limits = object.at("limits");
    if (!limits.at("count").is_null()) report.limits.count = count_at(limits, "count");
    if (!limits.at("seconds").is_null()) report.limits.seconds = seconds_at(limits, "seconds");
    report.seconds = seconds_at(object, "seconds");
    report.state = named_at(object, "state", campaign_states);
    report.tally = tally_in(object, find(report.language, report.dialect));
    for (const Json& finding : object.at("findings"))
        report.findings.push_back(finding_in(finding));
    report.fixed = paths_at(object, "fixed");
    report.contested = paths_at(object, "contested");
    for (const Json& each : object.value("contested_cases", Json::array())) {
        const Path name = Path(each.at("file").get<std::string>()).filename();
        report.contested_cases.emplace(name, case_at(each, "case"));
    }
    report.unreadable = paths_at(object, "unreadable");
    if (object.contains("unreplayed")) report.unreplayed = count_at(object, "unreplayed");
    read_shard_fields(object, report);
    return report;
}

}  // namespace

std::string campaign_json(const harness::CampaignReport& report, const Language& language) {
    const harness::Tally& tally = report.tally;
    const harness::CoverageSummary rules = harness::rule_coverage(tally, *language.semantics);
    const harness::CoverageSummary contexts = harness::context_coverage(tally, *language.semantics);
    Json findings = Json::array();
    for (const harness::Finding& finding : report.findings)
        findings.push_back(finding_object(finding));
    Json object{{"format", campaign_format},
                {"programs", tally.programs},
                {"lines", tally.lines},
                {"seconds", report.seconds},
                {"language", report.language},
                {"dialect", report.dialect},
                {"backends", report.backends},
                {"seed", report.seed},
                {"seed_drawn", report.seed_drawn},
                {"limits",
                 {{"count", value_or_null(report.limits.count)},
                  {"seconds", value_or_null(report.limits.seconds)}}},
                {"state", campaign_states[report.state]},
                {"rules", coverage_object(rules)},
                {"contexts", coverage_object(contexts)},
                {"findings", findings},
                {"fixed", paths_array(report.fixed)},
                {"contested", paths_array(report.contested)},
                {"contested_cases", contested_cases_array(report)},
                {"unreadable", paths_array(report.unreadable)},
                {"unreplayed", report.unreplayed},
                {"without_verdict", tally.without_verdict},
                {"unconfirmed", tally.unconfirmed},
                {"unexamined", tally.unexamined},
                {"stage_seconds",
                 {{"generate", tally.stages.generate},
                  {"oracle", tally.stages.oracle},
                  {"backend", tally.stages.backend},
                  {"compare", tally.stages.compare},
                  {"shrink", tally.stages.shrink}}}};
    add_shard_fields(object, report);
    object["rule_firings"] = firings_object(tally, language);
    object["never_reached"] = {{"rules", rules.missing}, {"contexts", contexts.missing}};
    return json_text(object);
}

harness::CampaignReport parse_campaign_json(std::string_view text, const FindLanguage& find) try {
    return report_in(Json::parse(text), find);
} catch (const Json::parse_error& error) {
    throw DamagedReport(fmt::format("it stops being JSON at byte {}", error.byte));
} catch (const Json::exception& error) {
    // The library's message starts with its own code, in brackets.
    const std::string_view message = error.what();
    throw DamagedReport(std::string(trim(message.substr(message.find(']') + 1))));
}

}  // namespace pmc::reports
