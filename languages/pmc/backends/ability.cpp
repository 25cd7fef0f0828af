// If the full observing code fails its self-test, `find_ability` builds up from the plainest: first
// a batch that only makes calls, then a way to resume it, and then the code that prints memory.
// Each step keeps the best spelling that passes, so a bug that breaks one part leaves the others in
// use. The observing code need only be faithful: it is not failed for a status that the compiler
// also gets wrong without it.

#include "languages/pmc/backends/ability.hpp"

#include <algorithm>

#include "languages/common/backends/first_passing.hpp"
#include "languages/pmc/program.hpp"
#include "support/parallel.hpp"
#include "syntax/parse.hpp"

namespace pmc::languages::plus_minus_c {
namespace {

class SelfTests {
  public:
    SelfTests(syntax::Dialect dialect, const ObserveSelfTest& observe)
        : dialect_(dialect), observe_(observe) {}

    /// Runs the self-tests' ways to end by hand, to learn which of them the compiler gets wrong.
    void allow_for_bugs_of(const Backend& backend) {
        const std::vector<Trial> trials{trial_of(returning_test), trial_of(exiting_test)};
        std::vector<Observation> seen(trials.size());
        for_each_in_parallel(trials.size(), trials.size(), [&](std::size_t index) {
            seen[index] = backend.run(trials[index], Timeout::Short);
        });
        returns_rightly_ = ends_as_expected(seen.front(), trials.front());
        exits_rightly_ = ends_as_expected(seen.back(), trials.back());
    }

    [[nodiscard]] bool passes(const Ability& claimed) const {
        std::vector<Trial> trials{trial_of(first_test(claimed))};
        if (claimed.batches) {
            // A batch that can resume must go on after a program that ends the process.
            const bool resumes = claimed.spelling.resuming != Spelling::Resuming::ByRebuilding;
            trials.push_back(trial_of(R"(int main() { printf("c"); return 5; })"));
            if (resumes || exits_rightly_)
                trials.insert(trials.end() - (resumes ? 1 : 0), trial_of(exiting_test));
        }
        std::vector<const Trial*> batch;
        batch.reserve(trials.size());
        for (const Trial& trial : trials) batch.push_back(&trial);
        const auto is_faithful = [&](const Observation& seen, const Trial& trial) {
            return shows_the_run(seen, trial) &&
                   (claimed.observation_level == ObservationLevel::Result ||
                    &trial != trials.data() || shows_the_memory(seen, trial));
        };
        return std::ranges::equal(observe_(batch, *claimed.observation_level, claimed.spelling),
                                  trials, is_faithful);
    }

    [[nodiscard]] std::optional<Ability> best_of(const std::vector<Ability>& claims) const {
        return first_passing(claims, [&](const Ability& claimed) { return passes(claimed); });
    }

  private:
    static constexpr const char* returning_test = R"(int main() { printf("a"); return 3; })";
    static constexpr const char* exiting_test = R"(int main() { printf("b"); exit(4); return 0; })";

    /// A program that exercises the observing code, and asks little of the compiler itself.
    [[nodiscard]] const char* first_test(const Ability& claimed) const {
        if (claimed.observation_level == ObservationLevel::Result) return returning_test;
        if (claimed.spelling.memory == Spelling::Memory::Whole &&
            dialect_ == syntax::Dialect::Pmc) {
            return R"(int g; int h; int main() {
                g = malloc(24); strcpy(g + 16, "abcde"); g[0] = 5; g[1] = 6; h = main; return 3; })";
        }
        return "int g; int main() { int p; p = malloc(16); p[0] = 5; p[1] = 6; g = p; return 3; }";
    }

    [[nodiscard]] Trial trial_of(const char* text) const {
        Trial trial{
            std::make_shared<TreeProgram>(syntax::parse(text, "prog.c", dialect_), dialect_)};
        trial.expected = trial.program->evaluate({});
        // Allow extra time, or a busy machine would switch observing off for the whole campaign.
        constexpr std::uint64_t two_seconds_of_steps = 200'000'000;
        trial.expected.steps = two_seconds_of_steps;
        return trial;
    }

    static bool ends_as_expected(const Observation& seen, const Trial& trial) {
        return summary_of(seen.ending) == summary_of(trial.expected.observation().ending);
    }

    [[nodiscard]] bool shows_the_run(const Observation& seen, const Trial& trial) const {
        const Observation& expected = trial.expected.observation();
        const bool exits = std::get<Finished>(expected.ending).via == Finished::Via::CalledExit;
        if (seen.output != expected.output) return false;
        if (exits ? exits_rightly_ : returns_rightly_) return ends_as_expected(seen, trial);
        return std::holds_alternative<Finished>(seen.ending);
    }

    static bool shows_the_memory(const Observation& seen, const Trial& trial) {
        const auto is_expected = [&](const MemoryWord& shown) {
            return std::ranges::any_of(
                *trial.expected.observation().memory, [&](const MemoryWord& word) {
                    return word.region == shown.region && word.index == shown.index &&
                           word.value == shown.value;
                });
        };
        return seen.memory && std::ranges::all_of(*seen.memory, is_expected);
    }

    syntax::Dialect dialect_;
    const ObserveSelfTest& observe_;
    bool returns_rightly_ = true;
    bool exits_rightly_ = true;
};

std::vector<Ability> plainest_claims() {
    std::vector<Ability> claims;
    for (const auto order : {Spelling::Order::CalleesFirst, Spelling::Order::CallersFirst}) {
        for (const auto result : {Spelling::Result::Number, Spelling::Result::Byte}) {
            claims.push_back(
                {ObservationLevel::Result,
                 true,
                 {.resuming = Spelling::Resuming::ByRebuilding, .result = result, .order = order}});
        }
    }
    claims.push_back({ObservationLevel::Result, false});
    return claims;
}

std::vector<Ability> with_resuming(Ability known) {
    std::vector<Ability> claims;
    for (const auto resuming :
         {Spelling::Resuming::ByArguments, Spelling::Resuming::ByEnvironment}) {
        known.spelling.resuming = resuming;
        claims.push_back(known);
    }
    return claims;
}

std::vector<Ability> with_memory(Ability known) {
    using enum Spelling::Memory;
    known.observation_level = ObservationLevel::Memory;
    std::vector<Ability> claims;
    for (const Spelling::Memory memory : {Whole, PlainWords, Unrolled}) {
        known.spelling.memory = memory;
        claims.push_back(known);
    }
    return claims;
}

}  // namespace

Ability find_ability(const Backend& backend, syntax::Dialect dialect,
                     const ObserveSelfTest& observe) {
    SelfTests tests(dialect, observe);
    if (tests.passes(full_ability)) return full_ability;
    Ability found{ObservationLevel::Result, true};
    if (!tests.passes(found)) {
        tests.allow_for_bugs_of(backend);
        const std::optional<Ability> plainest = tests.best_of(plainest_claims());
        if (!plainest) return {};
        found = *plainest;
        if (found.batches) found = tests.best_of(with_resuming(found)).value_or(found);
    }
    return tests.best_of(with_memory(found)).value_or(found);
}

}  // namespace pmc::languages::plus_minus_c
