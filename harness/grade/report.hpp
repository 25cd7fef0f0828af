// What grading has found, as plain data, and the marks that follow from it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "corpus/case.hpp"
#include "harness/campaign/report.hpp"
#include "support/enum_names.hpp"

namespace pmc::harness::grade {

/// From the best to the worst. A feature stands as its worst check does.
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
    /// If it is blocked: the check to mend first, or else why pmc cannot run it on this compiler.
    std::optional<CheckName> blocker;
    std::string obstacle;
    /// Only under Scoring::BlockedKeepMarks.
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
    /// Where it showed, the first place first.
    std::vector<CheckName> checks;
    /// From the folder of the submission's reports.
    Path file;
    corpus::Case stored;
    /// Such as "exit 3", and the start of the output or of the build's log.
    std::string observed_ending;
    std::string observed_text;
    std::vector<BrokenRule> rules;
    /// Completes "behaves as if ...", or is empty.
    std::string behaviour;
    /// Shows it with pmc. The case's own command does without.
    std::string command;
    /// False if the program went right when it was run once more.
    bool repeats = true;
};

struct Grade {
    enum class State : std::uint8_t {
        Graded,
        /// It could not be unpacked or built, or holds no compiler.
        Unbuilt,
        /// Its compiler cannot be started, or no way to call it works.
        Unusable,
        /// Through no fault of its own, it has no score.
        Ungraded
    };
    /// Unique in the class, and safe as a folder's name.
    std::string name;
    State state = State::Ungraded;
    /// Why it is not `Graded`: a line, and then perhaps a log.
    std::string trouble;
    /// What was found out about the compiler, a sentence each.
    std::vector<std::string> notes;
    std::vector<FeatureResult> features;
    std::vector<Bug> bugs;
    /// How many programs went wrong on one try and right on another.
    std::size_t unrepeated = 0;
    double seconds = 0;
    /// Of the submission and the suite. Empty if a change to the submission could go unseen.
    std::string fingerprint;

    /// From 0 to 1.
    [[nodiscard]] double share(const FeatureResult& feature) const;
    /// What the feature is worth, out of 100.
    [[nodiscard]] double worth(const FeatureResult& feature) const;
    /// Rounded down to a tenth, so that only a flawless compiler has 100.
    [[nodiscard]] double score() const;
    [[nodiscard]] std::string description_of(const CheckName& check) const;
    /// The index of the bug behind a check, if there is one.
    [[nodiscard]] std::optional<std::size_t> bug_of(const CheckName& check) const;
};

inline constexpr auto state_names =
    enum_names<Grade::State>("graded", "unbuilt", "unusable", "ungraded");

/// Scores of two kinds cannot be compared. Each number is a version of the stored format.
enum class Scoring : std::uint8_t { BlockedKeepMarks = 1, OnlyPassesEarn = 2 };

struct ClassReport {
    Scoring scoring = Scoring::OnlyPassesEarn;
    std::string language;
    std::string dialect;
    std::uint64_t seed = 0;
    /// Equal for two runs whose scores can be compared.
    std::string suite;
    std::size_t tests = 0;
    std::vector<std::string> waived;
    Shard shard;
    /// The whole class, sorted, also where a shard grades only a part.
    std::vector<std::string> roster;
    /// Sorted by name.
    std::vector<Grade> grades;
    /// A sentence for each test or file that was left out.
    std::vector<std::string> warnings;

    [[nodiscard]] bool owns(std::size_t place_in_roster) const {
        return place_in_roster % shard.count == shard.index - 1;
    }
    /// Those of this shard that have no score yet.
    [[nodiscard]] std::vector<std::string> outstanding() const;
    /// Replaces an earlier grade of that name.
    void add(Grade grade);
};

/// A check that some of the class fail.
struct CommonFault {
    CheckName check;
    std::string description;
    std::vector<const Grade*> students;
};

/// The commonest first.
std::vector<CommonFault> common_faults(const ClassReport& report);

}  // namespace pmc::harness::grade
