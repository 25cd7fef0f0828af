#include "harness/grade/grader.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>

#include "core/unusable.hpp"
#include "harness/detect_dialect.hpp"
#include "harness/grade/bugs.hpp"
#include "harness/grade/workspace.hpp"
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

/// The private copy will be gone, so texts speak of the student's own folder, as the current one.
void forget_folder(const Path& folder, Grade& grade) {
    const std::string plain = folder.string();
    const std::string word = shell_word(plain);
    const auto forget = [&](std::string& text) {
        text = replace_all(replace_all(text, word, "."), plain, ".");
    };
    forget(grade.trouble);
    std::ranges::for_each(grade.notes, forget);
    for (Bug& bug : grade.bugs) {
        for (std::string* text :
             {&bug.command, &bug.observed_text, &bug.stored.observed, &bug.stored.backend}) {
            forget(*text);
        }
        // This one calls the compiler after a `cd`.
        std::string& by_hand = bug.stored.command;
        by_hand = replace_all(by_hand, word, R"("$OLDPWD")");
        const std::string quote_and_folder = "'" + plain;
        by_hand = replace_all(by_hand, quote_and_folder, R"("$OLDPWD"')");
    }
}

}  // namespace

Grade grade_submission(const Course& course, const Submission& submission,
                       const Seclusion& seclusion, std::size_t jobs,
                       const std::function<void()>& advanced) {
    using Kind = Submission::Kind;
    const Clock::time_point start = Clock::now();
    Grade grade{.name = submission.name, .features = course.suite.blank_results()};
    const auto give_up = [&](Grade::State state, const std::exception& cause) {
        grade.state = state;
        grade.trouble = printable(cause.what());
    };
    BackendOptions options{course.isolation, seclusion, course.settings.compile_time};
    std::optional<Workspace> workspace;
    try {
        std::string backend = submission.path.empty() ? submission.given : submission.path.string();
        if (submission.kind == Kind::Folder || submission.kind == Kind::Archive) {
            workspace.emplace(submission, course.language, course.settings, options);
            backend = workspace->backend();
            grade.notes = workspace->notes();
            options.seclusion->own_folder = workspace->top();
        } else if (submission.kind == Kind::Executable && access(backend.c_str(), X_OK) != 0) {
            throw Unbuildable("it is no executable, folder or archive (.zip, .tar, .tar.gz, ...)");
        }
        grade_backend(course, *course.language.backend(backend, options), jobs, advanced, grade);
    } catch (const Interrupted&) {
        throw;
    } catch (const Unbuildable& cause) {
        give_up(Grade::State::Unbuilt, cause);
    } catch (const Unusable& cause) {
        give_up(Grade::State::Unusable, cause);
    } catch (const std::exception& cause) {
        give_up(Grade::State::Ungraded, cause);
    }
    if (workspace) forget_folder(workspace->folder(), grade);
    grade.seconds = std::chrono::duration<double>(Clock::now() - start).count();
    return grade;
}

}  // namespace pmc::harness::grade
