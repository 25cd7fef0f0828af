#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "tests/cli/pmc.hpp"

namespace pmc::tests {
namespace {

/// What bash offers for the last of the words, with spaces between.
std::string completions(const std::string& words) {
    const std::string script = R"(source <("$0" help --bash-completion); COMP_WORDS=()" + words +
                               R"(); COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
        _pmc "${COMP_WORDS[0]}" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo -n "${COMPREPLY[*]}")";
    const Ran ran = Desk().run({"bash", "-c", script, PMC_BINARY_DIR "/pmc"});
    return ran.out + ran.err;
}

TEST(Completion, OffersCommandsFlagsAndValues) {
    EXPECT_EQ(completions("pmc fu"), "fuzz");
    EXPECT_EQ(completions("pmc help me"), "merge");
    EXPECT_EQ(completions("pmc fuzz --sh"), "--shard");
    EXPECT_EQ(completions("pmc-diff --shr"), "--shrink");
    EXPECT_EQ(completions("pmc fuzz --dialect cmm"), "cmm cmm-exceptions");
    EXPECT_EQ(completions("pmc fuzz --backend = native+args-l"), "native+args-left-to-right");
    EXPECT_EQ(completions("pmc run pro"), "");
}

TEST(ManPage, HoldsEachCommandWithItsArguments) {
    const std::string page = Desk().pmc({"help", "--man-page"}).out;
    for (const char* part : {"pmc merge [OPTION]... DIR...", R"(\-\-seed\fR \fI\&N)",
                             R"(\-b, \-\-backend)", R"(\[u00B1]C)"})
        EXPECT_THAT(page, testing::HasSubstr(part));
}

}  // namespace
}  // namespace pmc::tests
