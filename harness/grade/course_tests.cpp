#include "harness/grade/course_tests.hpp"

#include <fmt/format.h>

#include "corpus/store.hpp"
#include "harness/check/replay.hpp"
#include "support/error.hpp"
#include "support/text/encoding.hpp"
#include "support/text/text.hpp"

namespace pmc::harness::grade {
namespace {

/// Returns the trial for a teacher's file, or the reason why the file cannot count as a test.
std::variant<Trial, std::string> load_course_test(const Language& language, const Path& file) {
    const corpus::Case stored = load_case(file, language);
    Trial trial;
    try {
        trial.program = program_of(stored, read_text(file), file, language);
    } catch (const Rejection& rejection) {
        return std::string(lines_of(rejection.what()).front());
    }
    if (stored.expect == summary_of(Accepted{})) return std::string("it is not meant to run");
    trial.expected = trial.program->evaluate({.invocation = stored.invocation});
    const Evaluation& expected = trial.expected;
    if (!expected.is_comparable() || expected.doubt.control)
        return fmt::format("its outcome is {}: {}", name_of(expected.outcome),
                           expected.obstacle->reason);
    if (const auto construct = trial.program->refusable())
        return "a fair compiler may refuse " + construct->text;
    if (stored.expect != corpus::expectation_of(expected) && !corpus::is_met(stored, expected))
        return fmt::format("it expects '{}', but the semantics gives '{}'",
                           stored.expect.value_or(""), corpus::expectation_of(expected));
    if (!stored.output.empty() && stored.output != expected.observation().output)
        return std::string("the output that it expects is not the one that the semantics gives");
    return trial;
}

/// Returns the tests for one of the teacher's programs. A process may report an uncaught exception
/// in any way, so a program that ends with one gets a second test, with observing code.
std::vector<SuiteTest> tests_for(const Language& language, const Trial& trial) {
    std::vector<SuiteTest> tests;
    const auto add = [&](const Trial& each) {
        tests.push_back({.spellings = std::make_shared<Spellings>(each, Features(),
                                                                  std::make_shared<Speller>()),
                         .batching = Check::Batching::Alone});
    };
    add(trial);
    if (!std::holds_alternative<Thrown>(trial.expected.observation().ending)) return tests;
    const Trial* const alone = &trial;
    const auto instrumented =
        gradable_trial(language.backends->native()->batch_runner().instrumented(
                           {&alone, 1}, ObservationLevel::Result),
                       trial.expected.invocation);
    if (instrumented) add(*instrumented);
    return tests;
}

}  // namespace

SuiteFeature course_feature(const Language& language, const std::string& name, const Path& folder,
                            std::vector<std::string>& warnings) {
    SuiteFeature feature{name, "the course's own tests", SuiteFeature::Origin::Teacher};
    std::vector<std::string> left_out;
    for (const Path& file : corpus::files_in(folder)) {
        if (file.extension() != language.extension) continue;
        const std::string test = file.lexically_relative(folder);
        auto trial = load_course_test(language, file);
        if (const auto* reason = std::get_if<std::string>(&trial)) {
            left_out.push_back(fmt::format("the test {}/{} is left out: {}", name, test, *reason));
            continue;
        }
        feature.checks.push_back({.name = test,
                                  .description = "the test " + test,
                                  .tests = tests_for(language, std::get<Trial>(std::move(trial)))});
    }
    if (feature.checks.empty()) {
        throw UserError(fmt::format("'{}' holds no {} file that can count as a test{}{}",
                                    folder.string(), language.extension,
                                    left_out.empty() ? "" : "\n", join(left_out, "\n")));
    }
    warnings.insert(warnings.end(), left_out.begin(), left_out.end());
    return feature;
}

}  // namespace pmc::harness::grade
