// Makes one attempt to build a project and find its compiler. Start reading at
// `ProjectBuild::build`. Without a build file, the compiler must be among the submitted
// executables. Otherwise `from_sources` moves old build products aside (build_products.hpp), runs
// the build command, and looks for the compiler among the executables that the build wrote.
//
// A submitted binary is used only as a last resort, and never in place of sources that do not
// compile. To ask for another attempt, the code throws RetryBuild or PlanFailed. The loop in
// workspace.cpp catches these, and starts again from a fresh copy.

#include "harness/grade/intake/build.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>

#include "harness/grade/intake/build_log.hpp"
#include "harness/grade/intake/build_plan.hpp"
#include "harness/grade/intake/compiler_search.hpp"
#include "harness/grade/intake/file_names.hpp"
#include "harness/grade/intake/project_search.hpp"
#include "harness/grade/intake/script_repair.hpp"
#include "support/text/text.hpp"

namespace pmc::harness::grade {
namespace {

namespace fs = std::filesystem;

/// Returns the paths that a Rust build needs from the home folder: rustup's compilers and cargo's
/// downloaded crates. Cargo's settings may hold a token, so they stay hidden.
std::vector<Path> rust_installation() {
    const auto folder = [](const char* variable, const char* usual) {
        if (const char* chosen = std::getenv(variable)) return Path(chosen);
        const char* const home = std::getenv("HOME");
        return Path(home != nullptr ? home : "/") / usual;
    };
    const Path rustup = folder("RUSTUP_HOME", ".rustup");
    return {rustup / "toolchains", rustup / "settings.toml",
            folder("CARGO_HOME", ".cargo") / "registry"};
}

/// Returns the build's environment, with the tools' messages in English so that pmc can parse them.
std::vector<std::string> build_environment() {
    std::vector<std::string> environment = toolchain_environment();
    const auto unset = [&](const char* prefix) {
        std::erase_if(environment,
                      [&](const std::string& each) { return each.starts_with(prefix); });
    };
    unset("LC_MESSAGES=");
    if (const char* locale = std::getenv("LC_ALL"); locale != nullptr && *locale != 0) {
        unset("LC_");
        environment.push_back(fmt::format("LC_CTYPE={}", locale));
    }
    environment.emplace_back("LC_MESSAGES=C");
    return environment;
}

class ProjectBuild {
  public:
    explicit ProjectBuild(const BuildRequest& request)
        : request_(request), compiler_((request.root / request.expected).lexically_normal()) {}

    BuiltProject build() && {
        const Executables runnable = executables_below(request_.top, request_.root);
        built_.notes = repair_scripts(request_.top, request_.root, compiler_);
        choose_plan();
        const bool has_build = request_.settings.build || system_;
        const std::optional<Path> compiler = has_build ? from_sources() : without_a_build(runnable);
        if (compiler) {
            fs::permissions(request_.root / *compiler, fs::perms::owner_exec,
                            fs::perm_options::add);
            built_.backend = (request_.root / *compiler).lexically_normal();
        } else {
            built_.backend = replace_all(request_.settings.compiler.value_or(""), "{dir}",
                                         shell_word(request_.root.native()));
        }
        return std::move(built_);
    }

  private:
    void choose_plan() {
        command_ = request_.settings.build.value_or("");
        if (request_.settings.build) return;
        const std::vector<BuildPlan> plans = build_plans_for(request_.root, compiler_);
        if (request_.how.plan >= plans.size()) return;
        system_ = plans[request_.how.plan].system;
        command_ = plans[request_.how.plan].command;
        has_another_plan_ = request_.how.plan + 1 < plans.size();
    }

    [[noreturn]] void give_up(const std::string& cause) const {
        if (has_another_plan_) throw PlanFailed(cause);
        throw Unbuildable(cause);
    }

    /// This function and `from_sources` return the compiler's path, or nothing if the teacher gave
    /// a command for the compiler.
    [[nodiscard]] std::optional<Path> without_a_build(const Executables& runnable) const {
        if (has_compiler_command(request_.settings)) return std::nullopt;
        std::vector<Path> found = compilers_among(runnable);
        if (found.empty()) found = compilers_among(executables_below(request_.top, request_.root));
        if (found.size() != 1) {
            throw Unbuildable(no_compiler(
                "it holds no makefile, build.sh, CMakeLists.txt, dune-project or Cargo.toml, and",
                found));
        }
        if (file_type(request_.root / found.front()) == FileType::Foreign) {
            throw Unbuildable(
                fmt::format("{} was built for another system or processor, such as macOS, "
                            "and there is no makefile to build it again",
                            summarize_paths(found)));
        }
        return found.front();
    }

    std::optional<Path> from_sources() {
        const std::string build_text = system_ ? text_of_small_file(system_->file) : command_;
        const bool has_script = file_type(compiler_) == FileType::Script;
        // If the compiler is a script that the build file never mentions, the build may be for
        // something else, and the script may work without it.
        const bool may_go_unbuilt =
            system_ && has_script &&
            (!is_built_in_the_root() || !mentions(build_text, compiler_.filename().native()));
        if (system_ && !may_go_unbuilt) system_->require_its_tool();
        BuildProducts products(request_.top, request_.root, compiler_,
                               request_.top.parent_path() / "products", request_.how.missing);
        const Executables before = executables_below(request_.top, request_.root);
        ConfinedResult result = run(command_);
        if (result.succeeded()) result = make_the_compiler_by_name(before).value_or(result);
        Executables made = executables_below(request_.top, request_.root);
        std::erase_if(made, [&](const auto& entry) { return is_unchanged(entry.first, before); });
        products.put_back_links();
        built_.notes.push_back(fmt::format("It is built with `{}`.", command_));
        const std::string log = replace_all(log_of(result), request_.root.native(), ".");
        std::vector<Path> found = compilers_among(made);
        if (const auto successor = replacement_for_script(before, made)) {
            built_.notes.push_back(
                fmt::format("The script {} does not call what the build makes, and is not used.",
                            summarize_paths({request_.expected})));
            found = {*successor};
        }
        // An old binary must not replace sources that do not compile.
        const bool trusts_programs =
            !products.has_sources() || !reports_an_error_in_a_source(result);

        if (!result.succeeded()) {
            const std::string failure = failure_of(result);
            // The build may fail after it has made the compiler, for example while it typesets a
            // report or runs the student's tests.
            if (found.size() == 1 && is_among(found.front(), made)) {
                built_.notes.push_back(failure + ", but only after it had made the compiler.");
            } else if (!request_.how.missing && products.may_be_needed()) {
                MissingInputs missing{missing_tool_in(result).has_value(), products.programs()};
                std::erase_if(missing.programs, [&](const Path& program) {
                    return products.has_sources() &&
                           !(trusts_programs &&
                             reports_missing_file(result, program.filename().native()));
                });
                throw RetryBuild({request_.how.has_more_time, missing, request_.how.plan});
            } else if (!has_another_plan_ && is_own_file(compiler_, request_.top) &&
                       (may_go_unbuilt ||
                        (!products.has_sources() && file_type(compiler_) == FileType::Program))) {
                built_.notes.push_back(failure +
                                       ", so the compiler is graded as it was handed in.");
                built_.failure = failure + log;
                return request_.expected;
            } else {
                give_up(failure + log);
            }
        }
        products.put_back_the_rest();
        if (trusts_programs) products.put_back_programs();
        if (const auto note = products.note()) built_.notes.push_back(*note);
        if (has_compiler_command(request_.settings)) return std::nullopt;
        // A submitted compiler may be stale, so use it only if the last plan has made none.
        if (found.size() != 1 && !has_another_plan_) found = submitted_compilers(build_text, found);
        if (found.size() != 1) give_up(no_compiler("the build leaves", found) + log);
        if (found.front() != request_.expected)
            built_.notes.push_back(fmt::format("Its compiler is {}.", summarize_paths(found)));
        return found.front();
    }

    [[nodiscard]] bool is_built_in_the_root() const {
        return system_ && system_->file.parent_path() == request_.root;
    }

    /// Returns the program that the build made, if the script at the compiler's expected path does
    /// not call into the project and should be ignored.
    [[nodiscard]] std::optional<Path> replacement_for_script(const Executables& before,
                                                             Executables made) const {
        if (!system_ || request_.settings.compiler || file_type(compiler_) != FileType::Script ||
            !is_unchanged(request_.expected, before))
            return std::nullopt;
        // A makefile or a script may build anything, so only the name identifies the compiler.
        const bool goes_by_name =
            system_->tool == BuildSystem::Tool::Make || system_->tool == BuildSystem::Tool::Script;
        std::erase_if(made, [&](const auto& entry) {
            return is_auxiliary_path(entry.first) ||
                   (goes_by_name && entry.first.stem() != request_.expected.filename());
        });
        const std::vector<Path> found = likeliest_compilers(made, request_.root, request_.expected);
        if (found.size() != 1 || is_entry_point(compiler_, request_.root, found.front()))
            return std::nullopt;
        return found.front();
    }

    /// Runs make with the compiler as its target. The default target may not include the compiler,
    /// and make considers an old compiler up to date if its rule lists no sources. Returns a result
    /// only if the sources then fail to compile.
    [[nodiscard]] std::optional<ConfinedResult> make_the_compiler_by_name(
        const Executables& before) const {
        if (!system_ || !is_built_in_the_root() || system_->tool != BuildSystem::Tool::Make ||
            request_.expected.empty() ||
            std::ranges::count(targets_of_makefile(system_->file), compiler_) == 0) {
            return std::nullopt;
        }
        const bool is_old =
            is_unchanged(request_.expected, before) && is_own_file(compiler_, request_.top);
        std::error_code error;
        if (!is_old && fs::exists(fs::symlink_status(compiler_, error))) return std::nullopt;
        const Path old = request_.top.parent_path() / "old-compiler";
        if (is_old) fs::rename(compiler_, old);
        ConfinedResult result = run(command_ + " " + shell_word(request_.expected.native()));
        if (!result.succeeded() && reports_an_error_in_a_source(result)) return result;
        const bool is_inside =
            lies_within(fs::canonical(compiler_.parent_path(), error), request_.top);
        if (is_old && is_inside && !is_own_file(compiler_, request_.top))
            fs::rename(old, compiler_);
        return std::nullopt;
    }

    /// For a build that makes no single compiler, looks for one that was submitted in the project
    /// or in a folder above it.
    std::vector<Path> submitted_compilers(const std::string& build_text, std::vector<Path> made) {
        for (Path folder = request_.root; lies_within(folder, request_.top);
             folder = folder.parent_path()) {
            const Path file = folder / request_.expected;
            if (!is_own_file(file, request_.top) || file_type(file) == FileType::Foreign) continue;
            built_.notes.emplace_back(
                "The build makes no compiler, so the one that was handed in is graded.");
            return {file.lexically_relative(request_.root)};
        }
        if (!made.empty()) return made;
        // A build that makes nothing often only sets the execute bit of a script that it names.
        Executables named = executables_below(request_.top, request_.root);
        std::erase_if(named, [&](const auto& entry) {
            return !mentions(build_text, entry.first.filename().native()) ||
                   (system_ && request_.root / entry.first == system_->file);
        });
        return compilers_among(named);
    }

    [[nodiscard]] std::vector<Path> compilers_among(const Executables& executables) const {
        if (is_own_file(compiler_, request_.top)) return {request_.expected};
        if (request_.settings.compiler) return {};
        return likeliest_compilers(executables, request_.root, request_.expected);
    }

    [[nodiscard]] bool is_unchanged(const Path& path, const Executables& before) const {
        std::error_code error;
        const auto old = before.find(path.lexically_normal());
        return old != before.end() &&
               old->second == fs::last_write_time(request_.root / path, error);
    }

    [[nodiscard]] bool is_among(const Path& path, const Executables& executables) const {
        return executables.contains(path.lexically_normal()) ||
               executables.contains(
                   fs::canonical(request_.root / path).lexically_relative(request_.root));
    }

    [[nodiscard]] std::string no_compiler(std::string_view opening,
                                          const std::vector<Path>& found) const {
        return fmt::format("{} no compiler{}{}: --compiler names it", opening,
                           request_.expected.empty() ? "" : " at " + request_.expected.string(),
                           found.empty() ? "" : ", only " + summarize_paths(found));
    }

    [[nodiscard]] std::string failure_of(const ConfinedResult& result) const {
        const auto tool = missing_tool_in(result);
        std::optional<std::string> missing = tool;
        // If a script's interpreter is missing, the shell reports only that the script is not
        // found.
        for (const auto& entry : executables_below(request_.top, request_.root)) {
            if (!missing && reports_missing_file(result, entry.first.filename().native()))
                missing = missing_interpreter_of(request_.root / entry.first);
        }
        if (!missing) return fmt::format("`{}` {}", command_, describe_end(result));
        return fmt::format("`{}` needs {}'{}', which is not installed here", command_,
                           tool ? "" : "the interpreter ", printable(*missing));
    }

    /// Runs a command in the sandbox. Throws if it is killed or exceeds a limit.
    [[nodiscard]] ConfinedResult run(const std::string& command) const {
        View view = toolchain_view();
        for (Path& path : rust_installation()) view.visible.push_back(std::move(path));
        if (const auto& hidden_paths = request_.options.hidden_paths) {
            view.hidden.insert(view.hidden.end(), hidden_paths->hidden.begin(),
                               hidden_paths->hidden.end());
            view.tools_only.insert(view.tools_only.end(), hidden_paths->tools_only.begin(),
                                   hidden_paths->tools_only.end());
        }
        ConfinedResult result =
            run_confined({.words = {"/bin/sh", "-c", R"(cd "$1" && exec /bin/sh -c "$2")", "sh",
                                    request_.root, command},
                          .folder = request_.top,
                          .environment = build_environment(),
                          .limits = {.time = request_.settings.build_time *
                                             (request_.how.has_more_time ? 3 : 1)}},
                         {.isolation = request_.options.isolation, .view = std::move(view)});
        if (!request_.how.has_more_time &&
            std::holds_alternative<ProcessResult::OutOfTime>(result.end))
            throw RetryBuild({true, request_.how.missing, request_.how.plan});
        if (result.excess || !std::holds_alternative<ProcessResult::Exited>(result.end)) {
            throw Unbuildable(
                fmt::format("`{}` {}{}", command, describe_end(result),
                            replace_all(log_of(result), request_.root.native(), ".")));
        }
        return result;
    }

    const BuildRequest& request_;
    /// The compiler's expected path, or the project's root if no path is specified.
    Path compiler_;
    std::optional<BuildSystem> system_;
    std::string command_;
    bool has_another_plan_ = false;
    BuiltProject built_;
};

}  // namespace

BuiltProject build_project(const BuildRequest& request) { return ProjectBuild(request).build(); }

}  // namespace pmc::harness::grade
