// Runs the project's ±C cases, and compares each verdict with the case's `// expect:` line.
#include <gtest/gtest.h>

#include <filesystem>

#include "support/files/files.hpp"
#include "support/text/text.hpp"
#include "tests/oracle/running.hpp"

namespace pmc::oracle {
namespace {

TEST(OracleCases, GiveTheirExpectedResults) {
    constexpr std::string_view marker = "// expect: ";
    std::size_t count = 0;
    for (const auto& entry :
         std::filesystem::directory_iterator(PMC_SOURCE_DIR "/corpus/cases/pmc")) {
        if (entry.path().extension() != ".c") continue;
        SCOPED_TRACE(entry.path().filename().string());
        ++count;
        const std::string text = read_file(entry.path());
        ASSERT_TRUE(text.starts_with(marker));
        const std::string_view expected = lines_of(text).front().substr(marker.size());
        if (expected == "rejected") {
            EXPECT_THROW(run_text(text), Rejection);
            continue;
        }
        const Evaluation evaluation = run_text(text, {.fuel = 10'000'000});
        EXPECT_EQ(verdict_of(evaluation), expected) << reason_of(evaluation);
        const Path output = Path(entry.path()).replace_extension(".stdout");
        EXPECT_EQ(evaluation.observation().output,
                  std::filesystem::exists(output) ? read_file(output) : "");
    }
    EXPECT_GE(count, 30U);
}

}  // namespace
}  // namespace pmc::oracle
