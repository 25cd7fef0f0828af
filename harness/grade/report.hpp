// The results of grading as plain data, and the scores computed from them. "Feature" here always
// means a graded feature, such as `loops`.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "corpus/case.hpp"
#include "corpus/twin.hpp"
#include "harness/campaign/report.hpp"
#include "support/enum_names.hpp"

namespace pmc::harness::grade {

/// Ordered from best to worst. A graded feature has the status of its worst check.
enum class CheckStatus : std::uint8_t { Waived, Passed, Blocked, Failed };

inline constexpr auto status_names =
    enum_names<CheckStatus>("waived", "passed", "blocked", "failed");

struct CheckName {
    std::string feature;
    std::string check;

    [[nodiscard]] std::string text() const { return feature + "/" + check; }
    bool operator==(const CheckName&) const = default;
};

struct CheckResult {
    std::string name;
    std::string description;
    CheckStatus status = CheckStatus::Failed;
    /// Whether at least one of its tests was seen to pass.
    bool ever_right = false;
    /// A blocked check has either a `blocker`, the check to fix first, or an `obstacle`, the reason
    /// why pmc cannot run it on this compiler.
    std::optional<CheckName> blocker;
    std::string obstacle;
    /// Whether the check earns its mark without having passed. Set only under
    /// Scoring::BlockedKeepMarks.
    bool is_credited_unseen = false;

    [[nodiscard]] bool earns() const { return status == CheckStatus::Passed || is_credited_unseen; }
    void block(CheckName cause);
    void fail();
};

struct FeatureResult {
    std::string name;
    std::string description;
    double weight = 1;
    std::vector<CheckResult> checks;

    [[nodiscard]] CheckStatus status() const;
    [[nodiscard]] std::size_t count_of(CheckStatus status) const;
};

struct Bug {
    struct BrokenRule {
        std::string name;
        std::string premises;
        std::string conclusion;
        std::string reading;
    };
    /// The checks in which the bug appeared, in the order in which they were found.
    std::vector<CheckName> checks;
    /// The bug's case file, relative to the folder of the submission's reports.
    Path file;
    corpus::Case stored;
    /// How the run ended, such as "exit 3", and the start of its output or of the build log.
    std::string observed_ending;
    std::string observed_text;
    std::vector<BrokenRule> rules;
    /// Completes the sentence "behaves as if ...". Empty if the bug has no lookalike fault.
    std::string behaviour;
    /// A pmc command that reproduces the bug. `stored.command` reproduces it without pmc.
    std::string command;
    /// False if the program went right when it was run once more.
    bool repeats = true;
    /// Its file is `corpus::twin_path(file)`.
    std::optional<corpus::Twin> twin;
};

struct Grade {
    enum class State : std::uint8_t {
        Graded,
        /// The submission could not be unpacked or built, or contains no compiler.
        Unbuilt,
        /// The compiler cannot be started, or no way to call it works.
        Unusable,
        /// The submission has no score, through no fault of the student.
        Ungraded
    };
    /// Unique in the class, and safe as a folder's name.
    std::string name;
    State state = State::Ungraded;
    /// Why the state is not `Graded`: one line, which a log may follow.
    std::string trouble;
    /// Sentences on what pmc found out about the compiler.
    std::vector<std::string> notes;
    std::vector<FeatureResult> features;
    std::vector<Bug> bugs;
    /// How many programs went wrong on one try and right on another.
    std::size_t unrepeated = 0;
    double seconds = 0;
    /// A hash of the submission and the suite. Empty if pmc could miss a change to the submission.
    std::string fingerprint;

    /// The fraction of the feature's checks that earn their mark, from 0 to 1. Waived checks do not
    /// count.
    [[nodiscard]] double share(const FeatureResult& feature) const;
    /// What the feature is worth, out of 100.
    [[nodiscard]] double worth(const FeatureResult& feature) const;
    /// The score out of 100, rounded down to a tenth so that only a flawless compiler gets 100.
    [[nodiscard]] double score() const;
    [[nodiscard]] std::string description_of(const CheckName& check) const;
    /// The index of the bug behind a check, if there is one.
    [[nodiscard]] std::optional<std::size_t> bug_of(const CheckName& check) const;
};

inline constexpr auto state_names =
    enum_names<Grade::State>("graded", "unbuilt", "unusable", "ungraded");

/// The scoring rule. Scores under different rules cannot be compared. Each value is the version of
/// the stored format that uses the rule.
enum class Scoring : std::uint8_t { BlockedKeepMarks = 1, OnlyPassesEarn = 2 };

struct ClassReport {
    Scoring scoring = Scoring::OnlyPassesEarn;
    std::string language;
    std::string dialect;
    std::uint64_t seed = 0;
    /// The suite's fingerprint, which is equal for two runs whose scores can be compared.
    std::string suite;
    std::size_t tests = 0;
    std::vector<std::string> waived;
    Shard shard;
    /// The sorted names of the whole class, even if this shard grades only a part of it.
    std::vector<std::string> roster;
    /// Sorted by name.
    std::vector<Grade> grades;
    /// A sentence for each test or file that was left out.
    std::vector<std::string> warnings;

    [[nodiscard]] bool owns(std::size_t place_in_roster) const {
        return place_in_roster % shard.count == shard.index - 1;
    }
    /// The names of this shard's submissions that have no score yet.
    [[nodiscard]] std::vector<std::string> outstanding() const;
    /// Adds a grade, replacing any earlier grade with the same name.
    void add(Grade grade);
};

/// A check that some students fail.
struct CommonFault {
    CheckName check;
    std::string description;
    std::vector<const Grade*> students;
};

/// Returns the failed checks, the most common first.
std::vector<CommonFault> common_faults(const ClassReport& report);

}  // namespace pmc::harness::grade
