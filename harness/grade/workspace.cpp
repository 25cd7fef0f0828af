#include "harness/grade/workspace.hpp"

#include <fmt/format.h>

#include "harness/grade/intake/private_copy.hpp"
#include "harness/grade/intake/project_search.hpp"
#include "harness/grade/intake/script_repair.hpp"
#include "support/text/text.hpp"

namespace pmc::harness::grade {

Workspace::Workspace(const Submission& submission, const Language& language,
                     const Settings& settings, const BackendOptions& options) {
    const Path expected = expected_compiler(language.conventions, settings);
    // The first plan is the student's own way to build, so its failure is the one to report.
    std::optional<std::string> first_failure;
    // Each try starts from a fresh copy, since a failed build may leave truncated files.
    for (BuildAttempt how;;) {
        root_ = top_ = std::filesystem::canonical(scratch_.emplace().path()) / "submission";
        Unpacker unpacker(options.isolation);
        make_private_copy(submission, options.hidden_paths.value_or(HiddenPaths()), top_, unpacker);
        if (submission.kind == Submission::Kind::Executable) {
            const Path compiler = top_ / submission.path.filename();
            built_ = {compiler, repair_scripts(top_, top_, compiler)};
            return;
        }
        // Keep the files around the project, since a makefile may refer to them.
        FoundProject project = find_project(top_, expected, settings, unpacker);
        root_ = project.root;
        if (root_ != top_) {
            project.notes.push_back(fmt::format(
                "Its project is in {}.", printable(root_.lexically_relative(top_).native())));
        }
        try {
            built_ = build_project({top_, root_, expected, settings, options, how});
            built_.notes.insert(built_.notes.begin(), project.notes.begin(), project.notes.end());
            return;
        } catch (const RetryBuild& again) {
            how = again.next;
        } catch (const PlanFailed& cause) {
            if (!first_failure) first_failure = cause.what();
            how = {.plan = how.plan + 1};
        } catch (const Unbuildable& cause) {
            // Include the notes, which tell the teacher which of a student's attempts was built.
            project.notes.insert(project.notes.begin(), first_failure.value_or(cause.what()));
            throw Unbuildable(join(project.notes, "\n"));
        }
    }
}

}  // namespace pmc::harness::grade
