#include "backends/native/native.hpp"
#include "syntax/parse.hpp"
#include "tests/backends/cases.hpp"

namespace pmc::backends::testing {
namespace {

TEST(Native, GivesTheExpectedResultOfEachCase) {
    const std::vector<Case> cases = cases_in("corpus/cases/pmc");
    ASSERT_FALSE(cases.empty());
    for (const Case& next : cases) {
        EXPECT_EQ(build_and_run(*native::make_compiler(), syntax::parse(next.source)),
                  next.expected)
            << next.name;
    }
}

}  // namespace
}  // namespace pmc::backends::testing
