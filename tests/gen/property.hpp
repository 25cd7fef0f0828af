// Runs a RapidCheck property inside a GoogleTest test, on a deep stack.
#pragma once

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <cstdlib>
#include <sstream>

#include "support/deep_stack.hpp"

namespace pmc::tests {

/// Runs `cases` cases from a fixed seed, unless RC_PARAMS is set and so chooses both.
template <typename Property>
rc::detail::TestResult outcome_of(int cases, const Property& property) {
    rc::detail::TestParams params = rc::detail::configuration().testParams;
    if (std::getenv("RC_PARAMS") == nullptr) {
        params.seed = 1;
        params.maxSuccess = cases;
    }
    rc::detail::TestResult result = rc::detail::Error("not run");
    on_deep_stack(
        [&] { result = rc::detail::checkTestable(property, rc::detail::TestMetadata(), params); });
    return result;
}

template <typename Property>
void expect_property(int cases, const Property& property) {
    const rc::detail::TestResult result = outcome_of(cases, property);
    std::ostringstream message;
    rc::detail::printResultMessage(result, message);
    EXPECT_TRUE(result.template is<rc::detail::SuccessResult>()) << message.str();
}

}  // namespace pmc::tests
