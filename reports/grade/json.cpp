// Writes and reads grades.json, and writes Gradescope's results.json. The `json_of` overloads write
// each type. `report_of` and the functions above it read them back. The format's version number is
// the report's Scoring.

#include "reports/grade/json.hpp"

#include <fmt/format.h>

#include <cmath>

#include "harness/grade/submission.hpp"
#include "reports/common/json_value.hpp"
#include "reports/finding/json.hpp"
#include "reports/grade/text.hpp"
#include "support/error.hpp"
#include "support/text/text.hpp"

namespace pmc::reports {
namespace grade_json_detail {
namespace {

using namespace harness::grade;

constexpr int newest_version = static_cast<int>(Scoring::OnlyPassesEarn);

double hundredths(double value) { return std::round(100 * value) / 100; }

Json json_of(const CheckName& name) { return {{"feature", name.feature}, {"check", name.check}}; }

Json json_of(const Grade& grade, const FeatureResult& feature) {
    Json checks = Json::array();
    for (const CheckResult& check : feature.checks) {
        checks.push_back({{"name", check.name},
                          {"description", check.description},
                          {"status", status_names[check.status]},
                          {"earned", check.earns()},
                          {"ever_right", check.ever_right}});
        if (check.blocker) checks.back()["blocked_by"] = json_of(*check.blocker);
        if (!check.obstacle.empty()) checks.back()["obstacle"] = check.obstacle;
    }
    return {{"name", feature.name},
            {"description", feature.description},
            {"weight", feature.weight},
            {"status", status_names[feature.status()]},
            {"score", hundredths(100 * grade.share(feature))},
            {"checks", checks}};
}

Json json_of(const Bug& bug, const Path& folder) {
    Json checks = Json::array();
    for (const CheckName& check : bug.checks) checks.push_back(json_of(check));
    Json rules = Json::array();
    for (const Bug::BrokenRule& rule : bug.rules) {
        rules.push_back({{"name", rule.name},
                         {"premises", rule.premises},
                         {"conclusion", rule.conclusion},
                         {"reading", rule.reading}});
    }
    // A JSON string must be UTF-8, so "observed_text" and the cases are quoted to keep every byte.
    Json object{{"kind", mismatch_names[bug.stored.kind.value_or(MismatchKind::Stdout)]},
                {"file", (folder / bug.file).string()},
                {"checks", checks},
                {"rules", rules},
                {"behaviour", bug.behaviour},
                {"command", bug.command},
                {"repeats", bug.repeats},
                {"observed_ending", bug.observed_ending},
                {"observed_text", quote(bug.observed_text)},
                {"case", quote(corpus::format_case(bug.stored))}};
    if (bug.twin) {
        object["twin"] = corpus::twin_path(folder / bug.file).string();
        object["twin_case"] = quote(corpus::format_case(bug.twin->stored));
    }
    add_evidence(object, bug.stored, bug.twin);
    return object;
}

Json json_of(const Grade& grade, const Path& folder) {
    Json features = Json::array();
    for (const FeatureResult& feature : grade.features) features.push_back(json_of(grade, feature));
    Json findings = Json::array();
    for (const Bug& bug : grade.bugs)
        findings.push_back(json_of(bug, folder / student_folder(grade)));
    return {{"name", grade.name},
            {"score", grade.state == Grade::State::Ungraded ? Json() : Json(grade.score())},
            {"state", state_names[grade.state]},
            {"trouble", grade.trouble},
            {"notes", grade.notes},
            {"unrepeated", grade.unrepeated},
            {"seconds", hundredths(grade.seconds)},
            {"fingerprint", grade.fingerprint},
            {"features", features},
            {"findings", findings}};
}

Json json_of(const ClassReport& report, const Path& folder) {
    Json submissions = Json::array();
    for (const auto& grade : report.grades) submissions.push_back(json_of(grade, folder));
    return {{"pmc_grades", static_cast<int>(report.scoring)},
            {"language", report.language},
            {"dialect", report.dialect},
            {"seed", report.seed},
            {"suite", report.suite},
            {"tests", report.tests},
            {"waived", report.waived},
            {"warnings", report.warnings},
            {"shard", {{"index", report.shard.index}, {"count", report.shard.count}}},
            {"roster", report.roster},
            {"outstanding", report.outstanding()},
            {"submissions", submissions}};
}

[[noreturn]] void damaged(std::string_view where) {
    throw UserError(fmt::format("is damaged: {}", where));
}

std::string text_at(const Json& object, const char* key) {
    return object.at(key).get<std::string>();
}

std::string bytes_at(const Json& object, const char* key) {
    const std::string quoted = text_at(object, key);
    std::string_view rest = quoted;
    auto bytes = unquote(rest);
    if (!bytes) damaged(key);
    return std::move(*bytes);
}

auto value_at(const Json& object, const char* key, const auto& names) {
    const auto value = names.find(text_at(object, key));
    if (!value) damaged(key);
    return *value;
}

/// Validates a name that becomes part of a path, which must stay inside the class's folder.
std::string safe(std::string name) {
    if (!is_safe_name(name)) damaged("a name");
    return name;
}

CheckName check_name_of(const Json& name) {
    return {text_at(name, "feature"), text_at(name, "check")};
}

FeatureResult feature_of(const Json& feature) {
    FeatureResult result{text_at(feature, "name"), text_at(feature, "description"),
                         feature.at("weight").get<double>()};
    for (const Json& check : feature.at("checks")) {
        result.checks.push_back({text_at(check, "name"), text_at(check, "description"),
                                 value_at(check, "status", status_names),
                                 check.at("ever_right").get<bool>()});
        CheckResult& read = result.checks.back();
        if (check.contains("blocked_by")) read.blocker = check_name_of(check.at("blocked_by"));
        read.obstacle = check.value("obstacle", "");
        read.is_credited_unseen = read.blocker && check.at("earned").get<bool>();
    }
    return result;
}

std::optional<corpus::Twin> twin_of(const Json& finding) {
    if (!finding.contains("twin_case")) return std::nullopt;
    auto assembly = assembly_in(finding);
    if (!assembly) damaged("assembly");
    return corpus::Twin{corpus::parse_case(bytes_at(finding, "twin_case"), "a twin"),
                        std::move(*assembly)};
}

Bug bug_of(const Json& finding) {
    Bug bug{.file = safe(Path(text_at(finding, "file")).filename()),
            .stored = corpus::parse_case(bytes_at(finding, "case"), "a finding"),
            .observed_ending = text_at(finding, "observed_ending"),
            .observed_text = bytes_at(finding, "observed_text"),
            .behaviour = text_at(finding, "behaviour"),
            .command = text_at(finding, "command"),
            .repeats = finding.value("repeats", true),
            .twin = twin_of(finding)};
    for (const Json& check : finding.at("checks")) bug.checks.push_back(check_name_of(check));
    if (bug.checks.empty()) damaged("a finding's checks");
    for (const Json& rule : finding.at("rules")) {
        bug.rules.push_back({text_at(rule, "name"), text_at(rule, "premises"),
                             text_at(rule, "conclusion"), text_at(rule, "reading")});
    }
    return bug;
}

Grade grade_of(const Json& submission) {
    Grade grade{.name = safe(text_at(submission, "name")),
                .state = value_at(submission, "state", state_names),
                .trouble = text_at(submission, "trouble"),
                .notes = submission.at("notes").get<std::vector<std::string>>(),
                .unrepeated = submission.value("unrepeated", std::size_t{0}),
                .seconds = submission.at("seconds").get<double>(),
                .fingerprint = submission.value("fingerprint", "")};
    for (const Json& feature : submission.at("features"))
        grade.features.push_back(feature_of(feature));
    for (const Json& finding : submission.at("findings")) grade.bugs.push_back(bug_of(finding));
    return grade;
}

ClassReport report_of(const Json& all) {
    const int version = all.at("pmc_grades").get<int>();
    if (version < 1) damaged("pmc_grades");
    if (version > newest_version) {
        throw UserError(fmt::format("has format {}, and this pmc reads up to {}: upgrade pmc",
                                    version, newest_version));
    }
    ClassReport report{.scoring = static_cast<Scoring>(version),
                       .language = text_at(all, "language"),
                       .dialect = text_at(all, "dialect"),
                       .seed = all.value("seed", std::uint64_t{0}),
                       .suite = all.value("suite", ""),
                       .tests = all.value("tests", std::size_t{0}),
                       .waived = all.at("waived").get<std::vector<std::string>>(),
                       .shard = {all.at("shard").at("index").get<std::uint64_t>(),
                                 all.at("shard").at("count").get<std::uint64_t>()},
                       .roster = all.at("roster").get<std::vector<std::string>>(),
                       .warnings = all.at("warnings").get<std::vector<std::string>>()};
    if (report.shard.index < 1 || report.shard.index > report.shard.count) damaged("shard");
    for (const Json& submission : all.at("submissions")) report.add(grade_of(submission));
    return report;
}

}  // namespace
}  // namespace grade_json_detail

Path student_folder(const harness::grade::Grade& grade) { return Path("students") / grade.name; }

std::string class_json(const harness::grade::ClassReport& report, const Path& folder) {
    return json_text(grade_json_detail::json_of(report, folder));
}

std::string student_json(const harness::grade::ClassReport& report,
                         const harness::grade::Grade& grade) {
    const harness::grade::ClassReport alone{.scoring = report.scoring,
                                            .language = report.language,
                                            .dialect = report.dialect,
                                            .waived = report.waived,
                                            .roster = {grade.name},
                                            .grades = {grade}};
    Json all = grade_json_detail::json_of(alone, {});
    // These fields are derived from the seed, so a student could use them to check a guess at it.
    for (const char* key : {"seed", "suite", "tests"}) all.erase(key);
    all["submissions"][0].erase("fingerprint");
    return json_text(all);
}

harness::grade::ClassReport parse_class_json(std::string_view text) {
    try {
        return grade_json_detail::report_of(Json::parse(text));
    } catch (const Json::exception& error) {
        grade_json_detail::damaged(abbreviate(error.what(), 200));
    }
}

std::string gradescope_json(const harness::grade::Grade& grade) {
    using grade_json_detail::hundredths;
    Json tests = Json::array();
    for (const auto& feature : grade.features) {
        if (grade.state != harness::grade::Grade::State::Graded) break;
        tests.push_back({{"name", printable(feature.name + ": " + feature.description)},
                         {"score", hundredths(grade.worth(feature) * grade.share(feature))},
                         {"max_score", hundredths(grade.worth(feature))},
                         {"output", feature_text(grade, feature)}});
    }
    return json_text(
        {{"score", grade.score()},
         {"execution_time", std::llround(grade.seconds)},
         {"output", printable(grade.trouble.empty() ? join(grade.notes, "\n") : grade.trouble)},
         {"output_format", "text"},
         {"test_output_format", "text"},
         {"test_name_format", "text"},
         {"tests", tests}});
}

}  // namespace pmc::reports
