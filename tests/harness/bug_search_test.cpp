#include <gmock/gmock.h>

#include "harness/check/compare.hpp"
#include "harness/check/examine.hpp"
#include "harness/grade/bug_list.hpp"
#include "harness/grade/bugs.hpp"
#include "tests/harness/mock_compiler.hpp"

namespace pmc::harness::grade {
namespace {

using namespace tests;

/// A compiler with two faults. It gives the first fault's result if that is wrong, and otherwise
/// the second fault's.
class TwoFaults final : public MockCompiler {
  public:
    TwoFaults(const std::string& first, const std::string& second)
        : MockCompiler(nullptr), first_(faulty(first)), second_(faulty(second)) {}

    [[nodiscard]] Observation run(const Trial& trial, Timeout /*timeout*/) const override {
        const Trial* const alone = &trial;
        return observe({&alone, 1}, ObservationLevel::Result).front();
    }
    [[nodiscard]] std::vector<Observation> observe(
        Trials trials, ObservationLevel observation_level) const override {
        std::vector<Observation> observed =
            first_->batch_runner().observe(trials, observation_level);
        const std::vector<Observation> other =
            second_->batch_runner().observe(trials, observation_level);
        for (std::size_t index = 0; index < trials.size(); ++index) {
            if (!compare(trials[index]->expected, observed[index])) observed[index] = other[index];
        }
        return observed;
    }

  private:
    std::unique_ptr<Backend> first_;
    std::unique_ptr<Backend> second_;
};

std::vector<Bug> bugs_of(const Backend& compiler, const Suite& suite) {
    const Language language = without_referee();
    std::vector<Bug> bugs;
    on_deep_stack([&] {
        TestRunner runner(language, compiler, std::chrono::hours(1));
        Marking marking = mark(suite, runner, {});
        bugs = find_bugs(suite, marking, runner, 1, {Clock::now() + std::chrono::hours(1)});
    });
    return bugs;
}

std::string behaviour_of(const std::string& fault) {
    const std::vector<FaultInfo> faults = dialect().backends->faults();
    return std::ranges::find(faults, fault, &FaultInfo::name)->behaviour;
}

TEST(BugSearch, ListsTwoBugsOfOneCheck) {
    const auto is_like = [](const char* fault) {
        return ::testing::Field(&Bug::behaviour, behaviour_of(fault));
    };
    EXPECT_THAT(bugs_of(TwoFaults("divide-as-shift", "dividend-not-extended"),
                        suite_of("pmc", {.only = {"arithmetic"}})),
                ::testing::UnorderedElementsAre(is_like("divide-as-shift"),
                                                is_like("dividend-not-extended")));
}

TEST(BugSearch, ListsABugInTheScaffoldingOnce) {
    const Suite suite = suite_of("cmm", {.only = {"variables", "comparisons", "conditions"}});
    const MockCompiler compiler([&](const Trial& trial) {
        const bool is_hit =
            suite.speller->constructs_of(*trial.program).contains("assignment as value");
        return is_hit ? std::optional<Ending>(Crashed{11}) : std::nullopt;
    });
    const std::vector<Bug> bugs = bugs_of(compiler, suite);
    ASSERT_EQ(bugs.size(), 1U);
    EXPECT_EQ(bugs.front().checks.front().text(), "variables/assignment");
}

TEST(BugSearch, GivesNoHintThatExperimentsRefute) {
    const Suite suite = suite_of("cmm", {.only = {"arithmetic"}});
    const auto narrow = faulty("multiply-32");
    const auto hint_for = [&](const Backend& compiler) {
        std::string hint;
        on_deep_stack([&] {
            const Language language = without_referee();
            TestRunner runner(language, compiler, std::chrono::hours(1));
            const Trial trial = trial_of("int main() { int a = 65536; return a * a > 0; }");
            const Attempt made = attempt(trial, *narrow);
            BugList list(suite, runner);
            list.add(as_shrunk({trial, made.observed, made.mismatch.value()}, *narrow),
                     suite.features.front().checks.front(), {});
            hint = list.bugs.front().behaviour;
        });
        return hint;
    };
    EXPECT_EQ(hint_for(*narrow), behaviour_of("multiply-32"));
    EXPECT_EQ(hint_for(*dialect().backends->native()), "");
}

}  // namespace
}  // namespace pmc::harness::grade
