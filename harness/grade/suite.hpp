// The tests that a whole class is given, with the oracle's verdict on each. A suite is a list of
// graded features, such as `loops`. Each has checks, and each check has tests.
//
// A graded feature is unrelated to the type `Features`, which is a set of a program's features or
// constructs.
#pragma once

#include "core/graded_suite.hpp"
#include "core/language.hpp"
#include "harness/grade/report.hpp"
#include "harness/grade/settings.hpp"
#include "harness/grade/spellings.hpp"

namespace pmc::harness::grade {

/// The name of the check that repeats every test, in its first spelling only.
inline constexpr std::string_view first_spelling_check = "as-written";

struct SuiteTest {
    std::shared_ptr<const Spellings> spellings;
    GradedTest::Demand demand = GradedTest::Demand::Demanding;
    Check::Batching batching = Check::Batching::Batched;
    /// If present, only the spelling with this number can pass the test.
    std::optional<std::size_t> only_spelling;
    bool waived = false;

    [[nodiscard]] const Spelling& first() const { return spellings->first(); }
    /// The numbers of the spellings that can pass the test, for `Spellings::at`.
    [[nodiscard]] std::vector<std::size_t> spelling_numbers() const;
};

struct SuiteCheck {
    std::string name;
    std::string description;
    std::vector<std::string> rules;
    Features constructs;
    /// Never empty. Plain tests come before demanding ones, and then short before long.
    std::vector<SuiteTest> tests;

    [[nodiscard]] bool is_waived() const;
};

/// A graded feature.
struct SuiteFeature {
    enum class Origin : std::uint8_t {
        /// Comes from the language's graded suite.
        Language,
        /// Combinations of graded features, and random programs. Any bug may fail these.
        Generator,
        /// The teacher's own tests. Other checks never block them, and their waivers do not apply.
        Teacher
    };
    std::string name;
    std::string description;
    Origin origin = Origin::Language;
    double weight = 1;
    std::vector<SuiteCheck> checks;
};

struct Suite {
    std::vector<SuiteFeature> features;
    /// A sentence for each of the teacher's tests that was left out.
    std::vector<std::string> warnings;
    /// A hash of everything that decides a check's status. A weight affects it only by being 0.
    std::string fingerprint;
    std::shared_ptr<const Speller> speller = std::make_shared<Speller>();
    /// The constructs of the waived checks.
    Features waived_constructs;

    [[nodiscard]] std::size_t test_count() const;
    [[nodiscard]] bool has_waivers() const;
    /// The results of a submission that passes nothing.
    [[nodiscard]] std::vector<FeatureResult> blank_results() const;
};

/// Throws UserError if the settings name something that does not exist, or leave nothing to mark.
Suite make_suite(const Language& language, const Settings& settings);

}  // namespace pmc::harness::grade
