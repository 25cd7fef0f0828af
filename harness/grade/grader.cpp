#include "harness/grade/grader.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>

#include "core/unusable.hpp"
#include "harness/grade/grade_backend.hpp"
#include "harness/grade/intake/script_repair.hpp"
#include "harness/grade/workspace.hpp"
#include "harness/reduce/shrink.hpp"
#include "support/text/text.hpp"

namespace pmc::harness::grade {
namespace {

/// Rewrites the paths in the grade's texts to be relative to the student's own folder, because the
/// private copy in `folder` will be deleted.
void make_paths_relative(const Path& folder, Grade& grade) {
    const std::string plain = folder.string();
    const std::string word = shell_word(plain);
    const auto make_relative = [&](std::string& text) {
        text = replace_all(replace_all(text, word, "."), plain, ".");
    };
    make_relative(grade.trouble);
    std::ranges::for_each(grade.notes, make_relative);
    for (Bug& bug : grade.bugs) {
        for (std::string* text :
             {&bug.command, &bug.observed_text, &bug.stored.observed, &bug.stored.backend}) {
            make_relative(*text);
        }
        // This command runs `cd` before it calls the compiler, so "." would be wrong.
        std::string& by_hand = bug.stored.command;
        by_hand = replace_all(by_hand, word, R"("$OLDPWD")");
        const std::string quote_and_folder = "'" + plain;
        by_hand = replace_all(by_hand, quote_and_folder, R"("$OLDPWD"')");
    }
}

}  // namespace

Grade grade_submission(const Course& course, const Submission& submission,
                       const HiddenPaths& hidden_paths, std::size_t jobs,
                       const std::function<void()>& on_feature_done) {
    using Kind = Submission::Kind;
    const Clock::time_point start = Clock::now();
    Grade grade{.name = submission.name, .features = course.suite.blank_results()};
    const auto give_up = [&](Grade::State state, const std::exception& cause) {
        grade.state = state;
        grade.trouble = printable(cause.what());
    };
    BackendOptions options{course.isolation, hidden_paths, course.settings.compile_time};
    std::optional<Workspace> workspace;
    try {
        std::string backend = submission.path.empty() ? submission.given : submission.path.string();
        if (submission.kind == Kind::Folder || submission.kind == Kind::Archive ||
            (submission.kind == Kind::Executable && needs_repair_to_run(submission.path))) {
            workspace.emplace(submission, course.language, course.settings, options);
            backend = workspace->built().backend;
            grade.notes = workspace->built().notes;
            options.hidden_paths->own_folder = workspace->top();
        } else if (submission.kind == Kind::Executable && access(backend.c_str(), X_OK) != 0) {
            throw Unbuildable("it is no executable, folder or archive (zip, tar, 7z or rar)");
        }
        grade_backend(course, *course.language.backends->make(backend, options), jobs,
                      on_feature_done, grade);
    } catch (const Interrupted&) {
        throw;
    } catch (const Unbuildable& cause) {
        give_up(Grade::State::Unbuilt, cause);
    } catch (const Unusable& cause) {
        give_up(Grade::State::Unusable, cause);
        // If the build failed, a wrapper script fails because its compiler was never built. Report
        // the build failure instead.
        if (const auto failure = workspace ? workspace->built().failure : std::nullopt)
            give_up(Grade::State::Unbuilt, Unbuildable(*failure));
    } catch (const std::exception& cause) {
        give_up(Grade::State::Ungraded, cause);
    }
    if (workspace) make_paths_relative(workspace->folder(), grade);
    grade.seconds = std::chrono::duration<double>(Clock::now() - start).count();
    return grade;
}

}  // namespace pmc::harness::grade
