#include "syntax/scopes.hpp"

#include <gtest/gtest.h>

#include <deque>

namespace pmc::syntax {
namespace {

TEST(Scopes, KeepTheInnermostOfManyNamesWhileTheTableGrows) {
    std::deque<std::string> names;
    for (int number = 0; number < 2000; ++number) {
        names.push_back("v" + std::to_string(number));
        names.push_back(std::to_string(number) + "_with_the_same_long_end");
    }
    Scopes scopes;
    scopes.declare(names.front(), {Binding::Kind::Global, 7});
    const Scopes::Mark mark = scopes.open();
    for (std::uint32_t index = 0; index < names.size(); ++index)
        scopes.declare(names[index], {Binding::Kind::Local, index});
    for (std::uint32_t index = 0; index < names.size(); ++index)
        ASSERT_EQ(scopes.find(names[index]).value().index, index);
    scopes.close(mark);
    EXPECT_EQ(scopes.find(names.front()).value().index, 7U);
    EXPECT_FALSE(scopes.find(names.back()));
}

}  // namespace
}  // namespace pmc::syntax
