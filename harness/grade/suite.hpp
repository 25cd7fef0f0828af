// The tests that a whole class is given, with the oracle's verdict on each.
#pragma once

#include "core/graded_suite.hpp"
#include "core/language.hpp"
#include "harness/grade/report.hpp"
#include "harness/grade/settings.hpp"
#include "harness/grade/spellings.hpp"

namespace pmc::harness::grade {

/// The check that holds every test in its first spelling alone.
inline constexpr std::string_view first_spelling_check = "as-written";

struct SuiteTest {
    std::shared_ptr<const Spellings> spellings;
    GradedTest::Demand demand = GradedTest::Demand::Demanding;
    Check::Company company = Check::Company::Batched;
    /// Present if no other spelling can pass it.
    std::optional<std::size_t> only_spelling;
    bool waived = false;

    [[nodiscard]] const Spelling& first() const { return spellings->first(); }
    /// Of the spellings that can pass it, for `Spellings::at`.
    [[nodiscard]] std::vector<std::size_t> spelling_numbers() const;
};

struct SuiteCheck {
    std::string name;
    std::string description;
    std::vector<std::string> rules;
    Features constructs;
    /// Never empty. The plain ones come first, and then the short ones.
    std::vector<SuiteTest> tests;

    [[nodiscard]] bool is_waived() const;
};

struct SuiteFeature {
    enum class Origin : std::uint8_t {
        Language,
        /// Combinations and random programs, which any bug may fail.
        Generator,
        /// Nothing blocks or waives these.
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
    /// Of all that decides how each check stands. Of the weights, only a 0 does.
    std::string fingerprint;
    std::shared_ptr<const Speller> speller = std::make_shared<Speller>();
    /// Those of the waived checks.
    Features waived_constructs;

    [[nodiscard]] std::size_t test_count() const;
    [[nodiscard]] bool has_waivers() const;
    /// The results of a submission that passes nothing.
    [[nodiscard]] std::vector<FeatureResult> blank_results() const;
};

/// Throws UserError if the settings name what does not exist, or leave nothing to mark.
Suite make_suite(const Language& language, const Settings& settings);

}  // namespace pmc::harness::grade
