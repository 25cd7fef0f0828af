#include "languages/common/backends/splitting.hpp"

#include <gmock/gmock.h>

#include "languages/common/backends/suspects.hpp"
#include "tests/languages/languages.hpp"

namespace pmc::tests {
namespace {

using ::testing::ElementsAre;

TEST(Suspects, AreReadFromLinesNamesAndLabels) {
    const auto suspects = [](const char* messages) {
        return languages::suspects_of(
            {.assembly = "_c0_p2_f:\nnop\n_c0_p0_f:\nmov tmp1_, 1\n", .messages = messages},
            {"p", "int p0_f() {\n}\nint p1_f() {\n}\n"});
    };
    for (const char* message : {"prog.c:4: error", "prog.l3:4.1-4.2:error", "prog.c(4): no",
                                "File \"prog.c\", line 4, characters 1-2", "error at 4:1",
                                "undefined reference to `p1_g'"})
        EXPECT_THAT(suspects(message), ElementsAre(1)) << message;
    EXPECT_THAT(suspects("prog.s:2: Error: no\nprog.s:4: Error: no"), ElementsAre(0, 2));
    for (const char* message : {"prog.c:4: warning: odd", "at Main.run(Main.java:4)",
                                "Raised at file \"compile.ml\", line 4", "prog.c:44: error"})
        EXPECT_THAT(suspects(message), ElementsAre()) << message;
}

class Splitting : public ::testing::Test {
  protected:
    using Hint = std::function<std::vector<std::size_t>(std::vector<std::size_t> culprits)>;

    /// The calls that it takes to observe 60 programs, of which every tenth does not build.
    static int calls_with(const Hint& hint, const std::string& culprit = "return 1;") {
        std::vector<Trial> trials;
        std::vector<const Trial*> batch;
        trials.reserve(60);
        for (std::uint64_t number = 0; number < 60; ++number) {
            const std::string body = number % 10 == 9 ? culprit : "return 1;";
            trials.push_back(trial_of("pmc", "int main() { " + body + " }"));
            trials.back().expected.steps = number;
            batch.push_back(&trials.back());
        }
        const auto result = [](const Trial& trial) {
            Observation seen{.output = std::to_string(trial.expected.steps)};
            if (trial.expected.steps % 10 == 9) seen.ending = BuildFailed{};
            return seen;
        };
        int calls = 0;
        const auto together = [&](Trials some) -> languages::BatchOutcome {
            ++calls;
            std::vector<Observation> seen;
            std::vector<std::size_t> culprits;
            for (const Trial* trial : some) {
                if (languages::failed_to_build(*trial, seen.emplace_back(result(*trial))))
                    culprits.push_back(seen.size() - 1);
            }
            if (culprits.empty()) return seen;
            return languages::SpoiledBatch{hint(culprits)};
        };
        const auto alone = [&](const Trial& trial) {
            ++calls;
            return result(trial);
        };
        const auto observed = languages::observe_by_splitting(batch, {together, alone});
        EXPECT_TRUE(std::ranges::equal(observed, trials, [&](const auto& seen, const auto& trial) {
            return seen.output == result(trial).output &&
                   seen.ending.index() == result(trial).ending.index();
        }));
        return calls;
    }
};

TEST_F(Splitting, AHintSavesCallsAndAWrongOneCostsFew) {
    using Places = std::vector<std::size_t>;
    const Hint none = [](const Places&) { return Places{}; };
    EXPECT_EQ(calls_with([](Places all) { return all; }), 1 + 6 + 1);
    EXPECT_EQ(calls_with([](const Places& all) { return Places{all.front()}; }), 2 * 6 + 1);
    const int blind = calls_with(none);
    EXPECT_LE(calls_with([](const Places&) { return Places{0, 1, 2, 3, 4, 1000}; }), blind + 6);
    EXPECT_LT(calls_with(none, "return 7 % 6;"), blind);
}

}  // namespace
}  // namespace pmc::tests
