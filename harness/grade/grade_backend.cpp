#include "harness/grade/grade_backend.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/unusable.hpp"
#include "harness/check/detect_dialect.hpp"
#include "harness/grade/bugs.hpp"
#include "support/text/text.hpp"

namespace pmc::harness::grade {
namespace {

/// Adds a note if the compiler seems to implement a smaller dialect. Everyone is graded on the
/// stated dialect, but the teacher may have forgotten to state it.
void note_smaller_dialect(const Course& course, const Backend& backend, const Marking& marking,
                          Grade& grade) {
    const auto refused =
        std::ranges::count_if(marking.failed_checks, [](const FailedCheck& failed_check) {
            return failed_check.failure().mismatch.kind == MismatchKind::Build;
        });
    if (refused < 2 || std::ranges::any_of(marking.failed_checks, &FailedCheck::hangs)) return;
    LanguageFamily family = course.family;
    while (family.dialects.front().get() != &course.language)
        family.dialects.erase(family.dialects.begin());
    const Language& read = detect_dialect(family, backend);
    if (&read == &course.language) return;
    grade.notes.push_back(fmt::format(
        "It seems to read only the dialect {0}, but is graded on {1}: see --dialect {0}.",
        read.dialect, course.language.dialect));
}

void note_unreliable_results(TestRunner& runner, Grade& grade) {
    const TestRunner::Flakiness flakiness = runner.measure_flakiness();
    grade.unrepeated = flakiness.unrepeated;
    if (flakiness.unrepeated > 0) {
        grade.notes.push_back(fmt::format(
            "Its results do not repeat: {} went wrong on one try and right on another, so another "
            "run may give another score.",
            counted(flakiness.unrepeated, "program")));
    }
    if (flakiness.wrong_in_batches > 0 && grade.bugs.empty()) {
        grade.notes.emplace_back(
            "Some tests pass alone and go wrong as part of a larger program. That costs no marks, "
            "and `pmc fuzz` may show the bug.");
    }
    if (runner.hung_builds() > 0) {
        grade.notes.push_back(
            fmt::format("It ran out of time in {}, so not every spelling was tried. The setting "
                        "compile_seconds gives it more.",
                        counted(runner.hung_builds(), "build")));
    }
}

/// Returns the deadlines for the bug search. If marking has taken long since `start`, the compiler
/// is slow, and the search gets as little as half of `shrink_time`.
SearchDeadlines deadlines_for(Clock::time_point start, Clock::duration shrink_time) {
    const auto now = Clock::now();
    const auto all =
        std::clamp(start + shrink_time * 7 / 2, now + shrink_time / 2, now + shrink_time);
    return {all, start + 3 * shrink_time, all + shrink_time};
}

/// Throws Unusable if no check passed or failed because pmc could not run any. A score of zero
/// would then say nothing about the compiler's correctness.
void refuse_if_nothing_ran(const Marking& marking) {
    std::string obstacle;
    for (const FeatureResult& feature : marking.features) {
        for (const CheckResult& check : feature.checks) {
            if (check.status == CheckStatus::Passed || check.status == CheckStatus::Failed) return;
            if (obstacle.empty()) obstacle = check.obstacle;
        }
    }
    if (!obstacle.empty()) throw Unusable("pmc can complete no check on it, since " + obstacle);
}

MarkingOptions::Author author_of(const Backend& backend) {
    return backend.kind() == BackendKind::External ? MarkingOptions::Author::Student
                                                   : MarkingOptions::Author::Pmc;
}

}  // namespace

void grade_backend(const Course& course, const Backend& backend, std::size_t jobs,
                   const std::function<void()>& on_feature_done, Grade& grade) {
    for (const std::string& sentence : backend.capabilities().description)
        grade.notes.push_back(sentence);
    const auto start = Clock::now();
    TestRunner runner(course.language, backend, course.settings.compile_time);
    Marking marking = mark(course.suite, runner, {jobs, author_of(backend), on_feature_done});
    refuse_if_nothing_ran(marking);
    note_smaller_dialect(course, backend, marking, grade);
    grade.bugs = find_bugs(course.suite, marking, runner, jobs,
                           deadlines_for(start, course.settings.shrink_time));
    note_unreliable_results(runner, grade);
    for (Bug& bug : grade.bugs) {
        bug.command =
            fmt::format("pmc diff --backend {} {}", shell_word(backend.name()), bug.file.string());
    }
    grade.features = marking.features;
    grade.state = Grade::State::Graded;
}

}  // namespace pmc::harness::grade
