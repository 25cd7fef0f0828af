// The tests that a whole class is given, with the oracle's verdict on each.
#pragma once

#include "core/feature.hpp"
#include "core/language.hpp"
#include "harness/grade/report.hpp"
#include "harness/grade/settings.hpp"

namespace pmc::harness::grade {

struct SuiteTest {
    Trial trial;
    FeatureTest::Demand demand = FeatureTest::Demand::Demanding;
    Traits uses;
    /// It is still run, since its failure explains those of later tests.
    bool waived = false;
};

struct SuiteCheck {
    std::string name;
    std::string description;
    std::vector<std::string> rules;
    Traits constructs;
    Check::Company company = Check::Company::Batched;
    /// Never empty. The plain ones come first, and then the short ones.
    std::vector<SuiteTest> tests;

    [[nodiscard]] bool is_waived() const;
};

struct SuiteFeature {
    enum class Origin : std::uint8_t {
        Language,
        /// Whole programs, which any earlier failure blocks.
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
    /// Of all that decides how each check stands. Weights do not.
    std::string fingerprint;

    [[nodiscard]] std::size_t test_count() const;
    /// The results of a submission that passes nothing.
    [[nodiscard]] std::vector<FeatureResult> blank_results() const;
};

/// Throws UserError if the settings name what does not exist, or leave nothing to mark.
Suite make_suite(const Language& language, const Settings& settings);

}  // namespace pmc::harness::grade
