#include "harness/grade/grade_backend.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "harness/detect_dialect.hpp"
#include "harness/grade/bugs.hpp"
#include "support/text.hpp"

namespace pmc::harness::grade {
namespace {

/// Everyone is held to the stated dialect, but a teacher may have forgotten to state it.
void note_smaller_dialect(const Course& course, const Backend& backend, const Marking& marking,
                          Grade& grade) {
    const auto refused = std::ranges::count_if(marking.leads, [](const Lead& lead) {
        return lead.failure && lead.failure->mismatch.kind == MismatchKind::Build;
    });
    if (refused < 2 || std::ranges::any_of(marking.leads, &Lead::hangs)) return;
    LanguageFamily family = course.family;
    while (family.dialects.front().get() != &course.language)
        family.dialects.erase(family.dialects.begin());
    const Language& read = detect_dialect(family, backend);
    if (&read == &course.language) return;
    grade.notes.push_back(fmt::format(
        "It seems to read only the dialect {0}, but is graded on {1}: see --dialect {0}.",
        read.dialect(), course.language.dialect()));
}

}  // namespace

void grade_backend(const Course& course, const Backend& backend, std::size_t jobs,
                   const std::function<void()>& advanced, Grade& grade) {
    for (std::string& sentence : backend.description()) grade.notes.push_back(std::move(sentence));
    const Marking marking = mark(course.suite, course.language, backend,
                                 {jobs, course.settings.compile_time, advanced});
    note_smaller_dialect(course, backend, marking, grade);
    grade.bugs = find_bugs(marking, course.language, backend, jobs,
                           Clock::now() + course.settings.shrink_time);
    for (Bug& bug : grade.bugs) {
        bug.command =
            fmt::format("pmc diff --backend {} {}", shell_word(backend.name()), bug.file.string());
    }
    grade.features = marking.features;
    grade.state = Grade::State::Graded;
}

}  // namespace pmc::harness::grade
