#pragma once

#include <gtest/gtest.h>

#include "harness/campaign/report.hpp"
#include "harness/check/compare.hpp"
#include "languages/registry.hpp"
#include "support/text/text.hpp"

namespace pmc::tests {

inline const Language& language_named(std::string_view name) {
    return *languages::family_named(name).dialects.front();
}

inline Trial trial_of(ProgramPtr program, const RunOptions& options = {}) {
    Evaluation expected = program->evaluate(options);
    return {std::move(program), std::move(expected)};
}

inline Trial trial_of(std::string_view language, const std::string& text,
                      const RunOptions& options = {}) {
    return trial_of(language_named(language).semantics->parse(text, "prog"), options);
}

/// What it prints on one line, with its ending unless that is exit 0.
inline std::string line_of(const Observation& observed) {
    const std::string ending = summary_of(observed.ending);
    return std::string(
        trim(replace_all(observed.output, "\n", " ") + (ending == "exit 0" ? "" : ending)));
}

/// The behaviours, or else the outcome and its reason.
inline std::string result_of(const Evaluation& evaluation) {
    if (!evaluation.is_defined())
        return std::string(name_of(evaluation.outcome)) + ": " + evaluation.obstacle->reason;
    std::vector<std::string> lines;
    lines.reserve(evaluation.behaviours.size());
    for (const Observation& each : evaluation.behaviours) lines.push_back(line_of(each));
    return join(lines, " | ");
}

/// Why the text is rejected. Empty if it is not.
inline std::string complaint_about(const Language& language, const std::string& text) try {
    static_cast<void>(language.semantics->parse(text, "prog"));
    return {};
} catch (const Rejection& rejection) {
    return rejection.reason();
}

/// The programs that the backend gets wrong, of those that it is held to.
inline std::vector<std::string> mismatches(const Backend& backend,
                                           const std::vector<Trial>& trials) {
    std::vector<const Trial*> held;
    for (const Trial& trial : trials) {
        if (!backend.excuse(trial)) held.push_back(&trial);
    }
    EXPECT_FALSE(held.empty());
    const std::vector<Observation> observed =
        backend.batch_runner().observe(held, ObservationLevel::Result);
    std::vector<std::string> wrong;
    for (std::size_t index = 0; index < held.size(); ++index) {
        if (harness::compare(held[index]->expected, observed[index]))
            wrong.push_back(held[index]->program->text() + harness::describe(observed[index]));
    }
    return wrong;
}

struct Example {
    std::string text;
    /// As `result_of` gives it, or the start of that for a program with no verdict.
    std::string result;
};

/// Holds the oracle to each result, and then the backends to the oracle.
inline void expect_results(std::string_view language, const std::vector<Example>& examples,
                           const std::vector<std::string>& backends = {"native"}) {
    std::vector<Trial> defined;
    for (const Example& example : examples) {
        Trial trial = trial_of(language, example.text, {.fuel = 2'000'000});
        std::string result = result_of(trial.expected);
        if (trial.expected.is_defined()) {
            defined.push_back(std::move(trial));
        } else {
            result.resize(std::max(example.result.size(), result.find(':')));
        }
        EXPECT_EQ(result, example.result) << example.text;
    }
    for (const std::string& name : backends)
        EXPECT_EQ(
            join(mismatches(*language_named(language).backends->make(name, {}), defined), "\n"), "")
            << name;
}

}  // namespace pmc::tests
