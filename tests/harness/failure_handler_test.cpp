// Tests the two rare ways in which a failure is recorded: as a contested case, and together with
// the programs that came before it in a batch.
#include "harness/findings/failure_handler.hpp"

#include <gmock/gmock.h>

#include "corpus/store.hpp"
#include "support/text/text.hpp"
#include "tests/harness/mock_compiler.hpp"

namespace pmc::tests {
namespace {

/// The referee is a mock compiler with the given bug. There are no faults, to keep shrinking quick.
class MockReferee final : public BackendFactory {
  public:
    explicit MockReferee(MockCompiler::Bug bug) : bug_(std::move(bug)) {}

    [[nodiscard]] std::unique_ptr<Backend> make(const std::string& /*name*/,
                                                const BackendOptions& /*options*/) const override {
        return std::make_unique<MockCompiler>(bug_);
    }
    [[nodiscard]] std::optional<std::string> referee(const Backend& /*accused*/) const override {
        return "referee";
    }
    [[nodiscard]] std::vector<FaultInfo> faults() const override { return {}; }
    [[nodiscard]] std::optional<BuildFailed> compile(
        const Program& /*program*/, const CompileRequest& /*request*/) const override {
        return std::nullopt;
    }

  private:
    MockCompiler::Bug bug_;
};

/// Crashes only on a file that has both a division and a shift.
class CrashesOnAPair final : public MockCompiler {
  public:
    CrashesOnAPair()
        : MockCompiler([](const Trial& trial) {
              return on_text(" / ")(trial) ? on_text(" << ")(trial) : std::nullopt;
          }) {}

    [[nodiscard]] ProgramPtr instrumented(Trials trials,
                                          ObservationLevel /*level*/) const override {
        std::string functions;
        std::string calls;
        for (std::size_t index = 0; index < trials.size(); ++index) {
            const std::string name = "program" + std::to_string(index);
            functions += replace_all(trials[index]->program->text(), "main", name);
            calls += name + "(); ";
        }
        return trial_of(functions + "int main() { " + calls + "return 0; }").program;
    }
};

class FailureHandling : public testing::Test {
  protected:
    FailureHandling() { give_the_referee(on_text("no program has this text")); }

    using Handled = harness::FailureHandler::Handled;

    Handled alone(const Trial& trial, const Backend& compiler) {
        harness::SuspectedFailure suspect{.trial = trial, .backend = &compiler};
        return handler.confirm_and_record(suspect);
    }
    Handled after(const std::vector<const Trial*>& predecessors, const Backend& compiler) {
        harness::SuspectedFailure suspect{.trial = shifts, .backend = &compiler};
        return handler.confirm_with_predecessors(suspect, predecessors);
    }

    void give_the_referee(MockCompiler::Bug bug) {
        language.backends = std::make_shared<MockReferee>(std::move(bug));
    }

    Language language = dialect();
    ScratchFolder folder;
    harness::Deduplicator deduplicator;
    harness::FailureListener silent;
    harness::FailureHandler handler{language, folder.path(), deduplicator, silent,
                                    harness::Clock::time_point::max()};
    Trial divides = trial_of("int main() { return 6 / 2; }");
    Trial shifts = trial_of("int main() { return 3 << 1; }");
};

TEST_F(FailureHandling, ACaseThatTheRefereeFailsTooIsContestedAndNoFinding) {
    const MockCompiler compiler(on_text(" / "));
    give_the_referee(on_text(" / "));
    for (int time = 0; time < 2; ++time) EXPECT_EQ(alone(divides, compiler), Handled::Recorded);
    EXPECT_THAT(deduplicator.findings(), testing::IsEmpty());
    EXPECT_THAT(corpus::files_in(folder.path()), testing::IsEmpty());
    const auto contested = handler.contested();
    ASSERT_EQ(contested.size(), 1U);
    EXPECT_EQ(contested.begin()->first.parent_path(), folder / ".contested");
    EXPECT_THAT(corpus::load(contested.begin()->first).program, testing::HasSubstr(" / "));
}

TEST_F(FailureHandling, AFailureThatNeedsAnEarlierProgramIsStoredWithIt) {
    const CrashesOnAPair compiler;
    EXPECT_EQ(alone(shifts, compiler), Handled::Unconfirmed);
    EXPECT_EQ(after({&shifts}, compiler), Handled::Unconfirmed);
    EXPECT_THAT(deduplicator.findings(), testing::IsEmpty());

    EXPECT_EQ(after({&divides}, compiler), Handled::Recorded);
    const std::vector<harness::Finding> findings = deduplicator.findings();
    ASSERT_EQ(findings.size(), 1U);
    EXPECT_THAT(corpus::load(findings.front().file).program,
                testing::AllOf(testing::HasSubstr(" / "), testing::HasSubstr(" << ")));
    EXPECT_THAT(handler.contested(), testing::IsEmpty());
}

TEST_F(FailureHandling, ProgramsUpToACallOfExitRanInAnotherProcess) {
    const CrashesOnAPair compiler;
    const Trial exits = trial_of("int main() { exit(0); }");
    EXPECT_EQ(after({&divides, &exits}, compiler), Handled::Unconfirmed);
    EXPECT_EQ(after({&exits, &divides}, compiler), Handled::Recorded);
}

}  // namespace
}  // namespace pmc::tests
