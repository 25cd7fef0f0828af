// A graded suite written as program texts. `grade` marks a compiler by these tests.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/graded_suite.hpp"

namespace pmc::languages {

struct TextCheck {
    std::string_view name;
    std::string_view description;
    /// The rules and the constructs of Check, each as a list separated by spaces.
    std::string_view rules;
    std::string_view constructs;
    /// The first test is plain, and the others are demanding. Each `$` becomes a number from 2 to
    /// 99, drawn from the seed.
    std::vector<std::string> tests;
    Check::Batching batching = Check::Batching::Batched;
};

struct TextFeature {
    std::string_view name;
    std::string_view description;
    std::vector<TextCheck> checks;
};

/// The features, with the most basic first.
using TextSuite = std::vector<TextFeature>;

}  // namespace pmc::languages
