#include "harness/campaign/batch_size.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <functional>
#include <map>

namespace pmc::harness {
namespace {

using CostModel = std::function<double(double programs)>;

/// Returns the most common batch size among the next hundred batches, for programs of 100 lines.
std::uint64_t usual_size(BatchSize& size, const CostModel& seconds) {
    std::map<std::uint64_t, int> times;
    for (int batch = 0; batch < 100; ++batch) {
        ++times[size.programs()];
        size.learn({100 * size.programs(), seconds(static_cast<double>(size.programs()))});
    }
    return std::max_element(
               times.begin(), times.end(),
               [](const auto& one, const auto& other) { return one.second < other.second; })
        ->first;
}

double linear_cost(double programs) { return 0.1 + 0.01 * programs; }

TEST(BatchSize, GrowsAsFarAsTheBackendAllows) {
    BatchSize roomy(13'000);
    EXPECT_EQ(usual_size(roomy, linear_cost), 128);
}

TEST(BatchSize, StaysSmallForACompilerThatSlowsDownOnLongFiles) {
    BatchSize size(13'000);
    EXPECT_EQ(usual_size(size, [](double programs) { return 0.1 + 0.002 * programs * programs; }),
              8);
}

TEST(BatchSize, StaysBelowWhereACompilerGivesUpAndRecoversIfThatWasBadLuck) {
    BatchSize size(13'000);
    const auto splitting = [](double programs) {
        return linear_cost(programs) * (programs > 40 ? 2 : 1);
    };
    EXPECT_EQ(usual_size(size, splitting), 32);
    EXPECT_EQ(usual_size(size, linear_cost), 128);
}

TEST(BatchSize, KeepsABatchShortAndHalvesASpoiltOne) {
    BatchSize size(13'000);
    EXPECT_EQ(usual_size(size, [](double programs) { return 0.5 + 0.2 * programs; }), 16);
    size.learn({.lines = 1600, .seconds = 1, .had_many_failures = true});
    EXPECT_EQ(size.programs(), 8);
}

}  // namespace
}  // namespace pmc::harness
