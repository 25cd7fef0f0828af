// Manages the output folder of `pmc grade`. `store` writes one student's folder, and `publish`
// writes the class's reports. The order of the writes lets a killed run resume safely.

#include "cli/grade_folder.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <utility>

#include "cli/campaign_folder.hpp"
#include "cli/commands/commands.hpp"
#include "harness/grade/merge.hpp"
#include "reports/grade/html.hpp"
#include "reports/grade/json.hpp"
#include "reports/grade/spreadsheet.hpp"
#include "reports/grade/tables.hpp"
#include "reports/grade/text.hpp"
#include "support/text/text.hpp"

namespace pmc::cli {

using harness::grade::ClassReport;
using harness::grade::Grade;

namespace {

/// The name of the class's grades, and of each submission's, which have the same format.
constexpr const char* grades_name = "grades.json";
/// This folder has a file for each submission. Fingerprints are derived from the seed, so they are
/// kept out of the students' folders.
constexpr const char* fingerprints_name = ".fingerprints";

ClassReport read_grades(const Path& folder) {
    const std::string text = read_file(folder / grades_name);
    try {
        return reports::parse_class_json(text);
    } catch (const UserError& cause) {
        throw UserError(fmt::format("'{}' {}", (folder / grades_name).string(), cause.what()));
    }
}

}  // namespace

bool holds_grades(const Path& folder) {
    std::error_code error;
    return exists(folder / grades_name, error);
}

GradeFolder::GradeFolder(Path path) : path_(std::move(path)) {
    std::error_code error;
    if (holds_grades(path_)) {
        try {
            stored_scoring_ = read_grades(path_).scoring;
        } catch (const UserError& cause) {
            throw UserError(
                fmt::format("{}. Remove it, or give --out another folder", cause.what()));
        }
    } else if (!exists(path_ / ".lock", error) || exists(path_ / "report.json", error)) {
        for (const char* name :
             {"index.html", "grades.csv", "grades.xlsx", "junit.xml", "students", "report.json"}) {
            if (!exists(path_ / name, error)) continue;
            throw UserError(fmt::format("'{}' is not from `pmc grade`: give --out another folder",
                                        (path_ / name).string()));
        }
    }
    try {
        lock_ = lock_folder(path_);
    } catch (const FolderInUse&) {
        throw UserError(
            fmt::format("another run is using '{}': give each its own --out", path_.string()));
    }
}

std::optional<Grade> GradeFolder::earlier(const std::string& name) const {
    try {
        ClassReport stored = read_grades(path_ / reports::student_folder({name}));
        if (stored.grades.size() != 1 || stored.grades.front().name != name) return std::nullopt;
        Grade grade = std::move(stored.grades.front());
        const Path fingerprint = path_ / fingerprints_name / name;
        std::error_code error;
        grade.fingerprint = exists(fingerprint, error) ? read_file(fingerprint) : "";
        return grade;
    } catch (const UserError&) {
        // An unreadable grade is harmless: the submission is graded again.
    }
    return std::nullopt;
}

void GradeFolder::store(const ClassReport& report, const Grade& grade) const {
    const Path folder = path_ / reports::student_folder(grade);
    make_directories(folder);
    // Remove the old grade first and write the new one last, so that a killed run never leaves a
    // grade beside the bug files of another grade.
    const std::optional<Grade> replaced = earlier(grade.name);
    std::error_code error;
    const Path fingerprint = path_ / fingerprints_name / grade.name;
    remove(fingerprint, error);
    remove(folder / grades_name, error);
    if (replaced) {
        for (const auto& bug : replaced->bugs) {
            remove(folder / bug.file, error);
            corpus::remove_twin(folder / bug.file);
        }
    }
    for (const auto& bug : grade.bugs) {
        write_file(folder / bug.file, corpus::format_case(bug.stored));
        if (bug.twin) {
            corpus::store_twin(folder / bug.file, *bug.twin);
        } else {
            corpus::remove_twin(folder / bug.file);
        }
    }
    write_file(folder / "index.html", reports::student_html(report, grade));
    remove(folder / "results.json", error);
    if (grade.state != Grade::State::Ungraded)
        write_file(folder / "results.json", reports::gradescope_json(grade));
    write_atomically(folder / grades_name, reports::student_json(report, grade));
    make_directories(fingerprint.parent_path());
    write_file(fingerprint, grade.fingerprint);
}

void GradeFolder::set_aside_other_scores(harness::grade::Scoring scoring) const {
    const auto stored = std::exchange(stored_scoring_, std::nullopt);
    // The first format had no workbook and no fingerprints, so a workbook in such a folder is the
    // teacher's own.
    const bool has_foreign_workbook = stored == harness::grade::Scoring::BlockedKeepMarks &&
                                      exists(path_ / "grades.xlsx") &&
                                      !exists(path_ / fingerprints_name);
    if (stored.value_or(scoring) == scoring && !has_foreign_workbook) return;
    Path aside = path_ / "earlier-scores";
    for (int copy = 2; exists(aside); ++copy)
        aside = path_ / fmt::format("earlier-scores-{}", copy);
    make_directories(aside);
    // Move grades.json last, so that the next run finishes a move that was interrupted.
    for (const char* name :
         {"students", "index.html", "grades.csv", "grades.xlsx", "junit.xml", grades_name}) {
        if (exists(path_ / name)) rename(path_ / name, aside / name);
    }
    fmt::print(stderr, "pmc: the reports of another version of pmc are now in {}\n",
               printable(aside.string()));
}

void GradeFolder::publish(const ClassReport& report) const {
    set_aside_other_scores(report.scoring);
    write_atomically(path_ / grades_name, reports::class_json(report, path_));
    write_atomically(path_ / "index.html", reports::class_html(report));
    write_atomically(path_ / "grades.csv", reports::class_csv(report));
    write_atomically(path_ / "grades.xlsx", reports::class_xlsx(report));
    write_atomically(path_ / "junit.xml", reports::class_junit(report));
}

int GradeFolder::show(const ClassReport& report, bool as_json) const {
    fmt::print("{}", as_json ? reports::class_json(report, path_)
                             : reports::class_text(report, path_,
                                                   reports::Style::for_descriptor(STDOUT_FILENO)));
    const std::vector<std::string> outstanding = report.outstanding();
    if (outstanding.empty()) return Success;
    fmt::print(stderr, "pmc: there is no score for {}\n", printable(join(outstanding, ", ")));
    return Misused;
}

int merge_class(const std::vector<Path>& inputs, const Path& out, bool as_json) {
    std::vector<harness::grade::ShardGrades> shards;
    std::vector<std::string> problems;
    for (const Path& input : inputs) {
        try {
            shards.push_back({input, read_grades(input)});
        } catch (const UserError& cause) {
            problems.emplace_back(cause.what());
        }
    }
    if (shards.empty()) throw UserError("there is nothing to merge: " + join(problems, "; "));
    if (holds_grades(out) && read_grades(out).shard.count > 1)
        throw UserError(fmt::format("'{}' holds a shard: give --out another folder", out.string()));
    const ClassReport report = merge_grades(shards, problems);
    const GradeFolder folder(out);
    folder.publish(report);
    for (const Grade& grade : report.grades) folder.store(report, grade);
    for (const std::string& problem : problems) fmt::print(stderr, "pmc: {}\n", printable(problem));
    const int status = folder.show(report, as_json);
    return problems.empty() ? status : Misused;
}

}  // namespace pmc::cli
