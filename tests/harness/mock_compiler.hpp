// Mock compilers whose bugs are predicates on the program, and helpers to mark them.
#pragma once

#include <algorithm>
#include <functional>

#include "harness/grade/marking.hpp"
#include "support/deep_stack.hpp"
#include "tests/harness/subjects.hpp"

namespace pmc::tests {

/// A backend that returns the oracle's result, unless `bug` returns another ending.
class MockCompiler : public Backend, public BatchRunner {
  public:
    using Bug = std::function<std::optional<Ending>(const Trial&)>;

    explicit MockCompiler(Bug bug)
        : Backend("./mock", BackendKind::External), bug_(std::move(bug)) {}

    [[nodiscard]] const BatchRunner& batch_runner() const override { return *this; }
    [[nodiscard]] std::string command_by_hand(const std::string& file,
                                              const Trial& /*trial*/) const override {
        return file;
    }
    [[nodiscard]] Observation run(const Trial& trial, Timeout /*timeout*/) const override {
        const auto ending = bug_(trial);
        return ending ? Observation{.ending = *ending} : trial.expected.observation();
    }
    [[nodiscard]] std::vector<Observation> observe(Trials trials,
                                                   ObservationLevel /*level*/) const override {
        std::vector<Observation> observed;
        for (const Trial* trial : trials) observed.push_back(run(*trial, Timeout::Short));
        return observed;
    }
    [[nodiscard]] std::optional<std::vector<Observation>> observe_if_built(
        Trials trials, ObservationLevel observation_level) const override {
        std::vector<Observation> observed = observe(trials, observation_level);
        const bool is_built = std::ranges::none_of(observed, [](const Observation& each) {
            return std::holds_alternative<BuildFailed>(each.ending);
        });
        return is_built ? std::optional(std::move(observed)) : std::nullopt;
    }

  private:
    [[nodiscard]] Capabilities calibrate() const override { return {.batch_lines = 4000}; }

    Bug bug_;
};

/// Returns a bug that hits every program whose text contains `weak_spot`.
inline MockCompiler::Bug on_text(std::string weak_spot, Ending ending = Crashed{11}) {
    return [weak_spot = std::move(weak_spot), ending = std::move(ending)](const Trial& trial) {
        const bool holds = trial.program->text().find(weak_spot) != std::string::npos;
        return holds ? std::optional(ending) : std::nullopt;
    };
}

/// The backends of ±C with no referee, which would cost a call of gcc for each failed check.
class NoReferee final : public BackendFactory {
  public:
    [[nodiscard]] std::unique_ptr<Backend> make(const std::string& name,
                                                const BackendOptions& options) const override {
        return real_.make(name, options);
    }
    [[nodiscard]] std::optional<std::string> referee(const Backend& /*accused*/) const override {
        return std::nullopt;
    }
    [[nodiscard]] std::vector<FaultInfo> faults() const override { return real_.faults(); }
    [[nodiscard]] std::optional<BuildFailed> compile(const Program& program,
                                                     const CompileRequest& request) const override {
        return real_.compile(program, request);
    }

  private:
    const BackendFactory& real_ = *dialect().backends;
};

inline Language without_referee() {
    Language language = dialect();
    language.backends = std::make_shared<NoReferee>();
    return language;
}

inline harness::grade::Suite suite_of(std::string_view name,
                                      const harness::grade::Settings& settings = {}) {
    harness::grade::Suite suite;
    on_deep_stack([&] { suite = make_suite(dialect(name), settings); });
    return suite;
}

inline harness::grade::Grade marked(const harness::grade::Suite& suite, const Backend& backend,
                                    const Language& language = without_referee()) {
    harness::grade::Grade grade{.state = harness::grade::Grade::State::Graded};
    on_deep_stack([&] {
        harness::grade::TestRunner runner(language, backend, std::chrono::hours(1));
        grade.features = mark(suite, runner, {}).features;
        grade.unrepeated = runner.measure_flakiness().unrepeated;
    });
    return grade;
}

inline std::vector<std::string> features_that_lose(const harness::grade::Grade& grade) {
    std::vector<std::string> names;
    for (const auto& feature : grade.features) {
        if (grade.share(feature) < 1) names.push_back(feature.name);
    }
    return names;
}

}  // namespace pmc::tests
