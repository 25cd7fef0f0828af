// The observing code of ±C, under a compiler that cannot build one construct.

#include <gmock/gmock.h>

#include <atomic>
#include <regex>

#include "backends/native/native.hpp"
#include "languages/pmc/backends/compiled_backend.hpp"
#include "languages/pmc/program.hpp"
#include "tests/languages/languages.hpp"

namespace pmc::tests {
namespace {

using ::testing::Contains;

/// The project's compiler, except that it refuses each program in which the pattern occurs.
class CompilerWithout final : public languages::plus_minus_c::CompiledBackend {
  public:
    explicit CompilerWithout(const char* pattern)
        : CompiledBackend(pattern, BackendKind::External, syntax::Dialect::Pmc,
                          Isolation::LimitsOnly),
          pattern_(pattern) {}

    [[nodiscard]] std::string command_by_hand(const std::string& file,
                                              const Trial& /*trial*/) const override {
        return file;
    }

    /// The calls that it takes to get them all right, after its self-tests.
    [[nodiscard]] int calls_for(const std::vector<Trial>& trials) const {
        static_cast<void>(capabilities());
        calls_ = 0;
        EXPECT_THAT(mismatches(*this, trials), ::testing::IsEmpty());
        return calls_;
    }

  private:
    [[nodiscard]] backends::BuildResult build(const Program& program,
                                              const Path& executable) const override {
        ++calls_;
        if (std::regex_search(program.text(), pattern_)) return {BuildFailed{"not yet"}};
        return backends::native::assemble(
            backends::native::assembly(languages::plus_minus_c::tree_of(program)), executable);
    }

    std::regex pattern_;
    mutable std::atomic<int> calls_ = 0;
};

TEST(Observer, OneBugDoesNotCostABatch) {
    const std::vector<Trial> trials{trial_of("pmc", "int main() { putchar(65); return 1; }"),
                                    trial_of("pmc", "int main() { return 2; }"),
                                    trial_of("pmc", "int main() { exit(3); return 0; }"),
                                    trial_of("pmc", "int main() { return 4; }")};
    // The last two are a local or a parameter, and a second argument of printf.
    for (const char* pattern :
         {"[0-9]{10}|0x", "==", "while", R"(\*)", R"(\[)", "<", R"(int \w+[;,)])", R"(", )"})
        EXPECT_EQ(CompilerWithout(pattern).calls_for(trials), 1) << pattern;
    const CompilerWithout backend(R"(if \()");
    EXPECT_EQ(backend.calls_for(trials), 2);
    EXPECT_THAT(backend.capabilities().description,
                Contains(::testing::HasSubstr("costs another build")));
}

TEST(Observer, ACompilerThatCannotCallAnEarlierFunctionGetsBatches) {
    const CompilerWithout backend(R"(int (\w+)\([^]*\b\1\()");
    EXPECT_EQ(backend.calls_for({trial_of("pmc", "int main() { exit(3); return 0; }"),
                                 trial_of("pmc", "int main() { return 4; }")}),
              1);
}

TEST(Observer, SeesMemoryWithoutWhatACompilerCannotBuild) {
    const Trial trial = trial_of("pmc", R"(int f; int s; int p;
        int main() { f = main; s = strdup("abcdef"); p = calloc(2, 8); p[1] = 7; return 0; })");
    const Trial* const alone = &trial;
    for (const char* pattern : {"[0-9]{10}|0x", "==", "while"}) {
        const Observation observed =
            CompilerWithout(pattern).observe({&alone, 1}, ObservationLevel::Memory).front();
        EXPECT_FALSE(harness::compare(trial.expected, observed)) << pattern;
        EXPECT_THAT(observed.memory.value_or(std::vector<MemoryWord>()),
                    Contains(::testing::Field(&MemoryWord::value, 7)))
            << pattern;
    }
}

}  // namespace
}  // namespace pmc::tests
