#include <gmock/gmock.h>

#include "harness/check/compare.hpp"
#include "support/deep_stack.hpp"
#include "tests/harness/subjects.hpp"

namespace pmc::tests {
namespace {

std::vector<Trial> small_trials(const Language& language) {
    std::vector<Trial> trials;
    on_deep_stack([&] {
        for (std::uint64_t number = 0; number < language.small_program_count(); ++number) {
            const ProgramPtr program = language.generate({0, number, {}, Recipe::smallest_size});
            trials.push_back({program, program->evaluate({.strict = true})});
        }
    });
    return trials;
}

/// The first trial that the backend gets wrong in a batch, or null.
const Trial* first_failure(const Backend& backend, const std::vector<Trial>& trials) {
    constexpr std::size_t batch_size = 100;
    for (std::size_t first = 0; first < trials.size(); first += batch_size) {
        std::vector<const Trial*> batch;
        for (std::size_t at = first; at < std::min(first + batch_size, trials.size()); ++at)
            batch.push_back(&trials[at]);
        const auto observed = backend.batch_runner().observe(batch, ObservationLevel::Memory);
        for (std::size_t at = 0; at < batch.size(); ++at) {
            if (harness::compare(batch[at]->expected, observed[at])) return batch[at];
        }
    }
    return nullptr;
}

TEST(SmallPrograms, AreDistinctAndHaveAVerdictInEveryLanguage) {
    for (const LanguageFamily& family : languages::families()) {
        for (const auto& language : family.dialects) {
            std::set<std::string> texts;
            for (const Trial& trial : small_trials(*language)) {
                const std::string text = trial.program->text();
                EXPECT_TRUE(trial.expected.has_verdict() && !trial.program->refusable()) << text;
                EXPECT_TRUE(texts.insert(text).second) << text;
            }
            EXPECT_GT(texts.size(), 30U) << language->dialect;
        }
    }
}

// A sketch with a slip in it is dropped like one of another dialect, and only the count shows that.
TEST(SmallPrograms, AreAllThere) {
    EXPECT_EQ(dialect("pmc").small_program_count(), 1238U);
    EXPECT_EQ(dialect("cmm-exceptions").small_program_count(), 825U);
    EXPECT_EQ(dialect("cmm").small_program_count(), 749U);
}

TEST(SmallPrograms, RepeatAfterTheLastWhateverTheSeed) {
    const std::uint64_t count = dialect().small_program_count();
    EXPECT_EQ(dialect().generate({1, 3, {}, Recipe::smallest_size})->text(),
              dialect().generate({2, count + 3, {}, Recipe::smallest_size})->text());
}

TEST(SmallPrograms, ThatMustRunAloneAreFewAndLast) {
    const std::vector<Trial> trials = small_trials(dialect());
    const auto is_batched = [](const Trial& trial) { return !trial.program->must_run_alone(); };
    EXPECT_TRUE(std::ranges::is_partitioned(trials, is_batched));
    const auto alone = std::ssize(trials) - std::ranges::count_if(trials, is_batched);
    EXPECT_GE(alone, 10);
    EXPECT_LE(alone, 20);
}

TEST(SmallPrograms, PassOnNativeCode) {
    const std::vector<Trial> trials = small_trials(dialect());
    const Trial* const failed = first_failure(*dialect().backends->make("native", {}), trials);
    EXPECT_EQ(failed, nullptr) << failed->program->text();
}

TEST(SmallPrograms, ShowEveryInjectedFault) {
    const std::vector<Trial> trials = small_trials(dialect());
    for (const FaultInfo& fault : dialect().backends->faults())
        EXPECT_NE(first_failure(*faulty(std::string(fault.name)), trials), nullptr) << fault.name;
}

}  // namespace
}  // namespace pmc::tests
