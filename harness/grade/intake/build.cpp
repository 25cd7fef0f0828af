#include "harness/grade/intake/build.hpp"

#include <fmt/core.h>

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

/// rustup keeps its compilers, and cargo the crates that it has fetched, in the home folder.
/// Cargo's settings there may hold a token, and stay out of sight.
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

/// With the tools' messages in English, since pmc reads them.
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
    explicit ProjectBuild(const BuildOrder& order)
        : order_(order), compiler_((order.root / order.expected).lexically_normal()) {}

    BuiltProject build() && {
        const Executables runnable = executables_below(order_.top, order_.root);
        built_.notes = repair_scripts(order_.top, order_.root, compiler_);
        choose_plan();
        const bool has_build = order_.settings.build || system_;
        const std::optional<Path> compiler = has_build ? from_sources() : without_a_build(runnable);
        if (compiler) {
            fs::permissions(order_.root / *compiler, fs::perms::owner_exec, fs::perm_options::add);
            built_.backend = (order_.root / *compiler).lexically_normal();
        } else {
            built_.backend = replace_all(order_.settings.compiler.value_or(""), "{dir}",
                                         shell_word(order_.root.native()));
        }
        return std::move(built_);
    }

  private:
    void choose_plan() {
        command_ = order_.settings.build.value_or("");
        if (order_.settings.build) return;
        const std::vector<BuildPlan> plans = build_plans_for(order_.root, compiler_);
        if (order_.how.plan >= plans.size()) return;
        system_ = plans[order_.how.plan].system;
        command_ = plans[order_.how.plan].command;
        has_another_plan_ = order_.how.plan + 1 < plans.size();
    }

    [[noreturn]] void give_up(const std::string& cause) const {
        if (has_another_plan_) throw PlanFailed(cause);
        throw Unbuildable(cause);
    }

    /// These two give nothing if the compiler is the teacher's command.
    [[nodiscard]] std::optional<Path> without_a_build(const Executables& runnable) const {
        if (has_compiler_command(order_.settings)) return std::nullopt;
        std::vector<Path> found = compilers_among(runnable);
        if (found.empty()) found = compilers_among(executables_below(order_.top, order_.root));
        if (found.size() != 1) {
            throw Unbuildable(no_compiler(
                "it holds no makefile, build.sh, CMakeLists.txt, dune-project or Cargo.toml, and",
                found));
        }
        if (file_type(order_.root / found.front()) == FileType::Foreign) {
            throw Unbuildable(
                fmt::format("{} was built for another system or processor, such as macOS, "
                            "and there is no makefile to build it again",
                            some_of(found)));
        }
        return found.front();
    }

    std::optional<Path> from_sources() {
        const std::string recipe = system_ ? text_of_small_file(system_->file) : command_;
        const bool has_script = file_type(compiler_) == FileType::Script;
        // A build that never names the script does not make it, so it may be for something else.
        const bool may_go_unbuilt =
            system_ && has_script &&
            (!is_built_in_the_root() || !mentions(recipe, compiler_.filename().native()));
        if (system_ && !may_go_unbuilt) system_->require_its_tool();
        BuildProducts products(order_.top, order_.root, compiler_,
                               order_.top.parent_path() / "products", order_.how.lack);
        const Executables before = executables_below(order_.top, order_.root);
        ConfinedResult result = run(command_);
        if (result.succeeded()) result = make_the_compiler_by_name(before).value_or(result);
        Executables made = executables_below(order_.top, order_.root);
        std::erase_if(made, [&](const auto& entry) { return is_unchanged(entry.first, before); });
        products.put_back_links();
        built_.notes.push_back(fmt::format("It is built with `{}`.", command_));
        const std::string log = replace_all(log_of(result), order_.root.native(), ".");
        std::vector<Path> found = compilers_among(made);
        if (const auto successor = successor_of_the_script(before, made)) {
            built_.notes.push_back(
                fmt::format("The script {} does not call what the build makes, and is not used.",
                            some_of({order_.expected})));
            found = {*successor};
        }
        // An old program must not stand in for sources that no longer compile.
        const bool trusts_programs =
            !products.has_sources() || !reports_an_error_in_a_source(result);

        if (!result.succeeded()) {
            const std::string failure = failure_of(result);
            // The build may fail after it has made the compiler, on a report or on the student's
            // tests.
            if (found.size() == 1 && is_among(found.front(), made)) {
                built_.notes.push_back(failure + ", but only after it had made the compiler.");
            } else if (!order_.how.lack && products.may_be_needed()) {
                Lack lack{missing_tool_in(result).has_value(), products.programs()};
                std::erase_if(lack.programs, [&](const Path& program) {
                    return products.has_sources() &&
                           !(trusts_programs && says_it_lacks(result, program.filename().native()));
                });
                throw BuildAgain({order_.how.has_more_time, lack, order_.how.plan});
            } else if (!has_another_plan_ && is_own_file(compiler_, order_.top) &&
                       (may_go_unbuilt ||
                        (!products.has_sources() && file_type(compiler_) == FileType::Program))) {
                built_.notes.push_back(failure +
                                       ", so the compiler is graded as it was handed in.");
                built_.failure = failure + log;
                return order_.expected;
            } else {
                give_up(failure + log);
            }
        }
        products.put_back_the_rest();
        if (trusts_programs) products.put_back_programs();
        if (const auto note = products.note()) built_.notes.push_back(*note);
        if (has_compiler_command(order_.settings)) return std::nullopt;
        // What was handed in may be old, so it waits until no plan has made a compiler.
        if (found.size() != 1 && !has_another_plan_) found = handed_in(recipe, found);
        if (found.size() != 1) give_up(no_compiler("the build leaves", found) + log);
        if (found.front() != order_.expected)
            built_.notes.push_back(fmt::format("Its compiler is {}.", some_of(found)));
        return found.front();
    }

    [[nodiscard]] bool is_built_in_the_root() const {
        return system_ && system_->file.parent_path() == order_.root;
    }

    /// What the build has made, if the script in the compiler's place is no way in to the project.
    [[nodiscard]] std::optional<Path> successor_of_the_script(const Executables& before,
                                                              Executables made) const {
        if (!system_ || order_.settings.compiler || file_type(compiler_) != FileType::Script ||
            !is_unchanged(order_.expected, before))
            return std::nullopt;
        // A makefile or a script builds all kinds of things, so only the name marks the compiler.
        const bool goes_by_name =
            system_->tool == BuildSystem::Tool::Make || system_->tool == BuildSystem::Tool::Script;
        std::erase_if(made, [&](const auto& entry) {
            return is_side_path(entry.first) ||
                   (goes_by_name && entry.first.stem() != order_.expected.filename());
        });
        const std::vector<Path> found = likeliest_compilers(made, order_.root, order_.expected);
        if (found.size() != 1 || is_way_in(compiler_, order_.root, found.front()))
            return std::nullopt;
        return found.front();
    }

    /// The compiler that the makefile has a rule for may be no part of its default target. And make
    /// finds an old one up to date if that rule lists no sources. Gives a result only if the
    /// sources then do not compile.
    [[nodiscard]] std::optional<ConfinedResult> make_the_compiler_by_name(
        const Executables& before) const {
        if (!system_ || !is_built_in_the_root() || system_->tool != BuildSystem::Tool::Make ||
            order_.expected.empty() ||
            std::ranges::count(targets_of_makefile(system_->file), compiler_) == 0) {
            return std::nullopt;
        }
        const bool is_old =
            is_unchanged(order_.expected, before) && is_own_file(compiler_, order_.top);
        std::error_code error;
        if (!is_old && fs::exists(fs::symlink_status(compiler_, error))) return std::nullopt;
        const Path old = order_.top.parent_path() / "old-compiler";
        if (is_old) fs::rename(compiler_, old);
        ConfinedResult result = run(command_ + " " + shell_word(order_.expected.native()));
        if (!result.succeeded() && reports_an_error_in_a_source(result)) return result;
        const bool is_inside =
            lies_within(fs::canonical(compiler_.parent_path(), error), order_.top);
        if (is_old && is_inside && !is_own_file(compiler_, order_.top)) fs::rename(old, compiler_);
        return std::nullopt;
    }

    /// Where the build makes no compiler: one that came with the project, or lies just above it.
    std::vector<Path> handed_in(const std::string& recipe, std::vector<Path> made) {
        for (Path folder = order_.root; lies_within(folder, order_.top);
             folder = folder.parent_path()) {
            const Path file = folder / order_.expected;
            if (!is_own_file(file, order_.top) || file_type(file) == FileType::Foreign) continue;
            built_.notes.emplace_back(
                "The build makes no compiler, so the one that was handed in is graded.");
            return {file.lexically_relative(order_.root)};
        }
        if (!made.empty()) return made;
        // Such a build often only gives a script its run bit.
        Executables named = executables_below(order_.top, order_.root);
        std::erase_if(named, [&](const auto& entry) {
            return !mentions(recipe, entry.first.filename().native()) ||
                   (system_ && order_.root / entry.first == system_->file);
        });
        return compilers_among(named);
    }

    [[nodiscard]] std::vector<Path> compilers_among(const Executables& executables) const {
        if (is_own_file(compiler_, order_.top)) return {order_.expected};
        if (order_.settings.compiler) return {};
        return likeliest_compilers(executables, order_.root, order_.expected);
    }

    [[nodiscard]] bool is_unchanged(const Path& path, const Executables& before) const {
        std::error_code error;
        const auto old = before.find(path.lexically_normal());
        return old != before.end() && old->second == fs::last_write_time(order_.root / path, error);
    }

    [[nodiscard]] bool is_among(const Path& path, const Executables& executables) const {
        return executables.contains(path.lexically_normal()) ||
               executables.contains(
                   fs::canonical(order_.root / path).lexically_relative(order_.root));
    }

    [[nodiscard]] std::string no_compiler(std::string_view opening,
                                          const std::vector<Path>& found) const {
        return fmt::format("{} no compiler{}{}: --compiler names it", opening,
                           order_.expected.empty() ? "" : " at " + order_.expected.string(),
                           found.empty() ? "" : ", only " + some_of(found));
    }

    [[nodiscard]] std::string failure_of(const ConfinedResult& result) const {
        const auto tool = missing_tool_in(result);
        std::optional<std::string> missing = tool;
        // Of a script without its interpreter, the shell only says that the script is not found.
        for (const auto& entry : executables_below(order_.top, order_.root)) {
            if (!missing && says_it_lacks(result, entry.first.filename().native()))
                missing = missing_interpreter_of(order_.root / entry.first);
        }
        if (!missing) return fmt::format("`{}` {}", command_, describe_end(result));
        return fmt::format("`{}` needs {}'{}', which is not installed here", command_,
                           tool ? "" : "the interpreter ", printable(*missing));
    }

    /// Returns only if the command ends by itself.
    [[nodiscard]] ConfinedResult run(const std::string& command) const {
        View view = toolchain_view();
        for (Path& path : rust_installation()) view.visible.push_back(std::move(path));
        if (const auto& hidden_paths = order_.options.hidden_paths) {
            view.hidden.insert(view.hidden.end(), hidden_paths->hidden.begin(),
                               hidden_paths->hidden.end());
            view.tools_only.insert(view.tools_only.end(), hidden_paths->tools_only.begin(),
                                   hidden_paths->tools_only.end());
        }
        ConfinedResult result = run_confined(
            {.words = {"/bin/sh", "-c", R"(cd "$1" && exec /bin/sh -c "$2")", "sh", order_.root,
                       command},
             .folder = order_.top,
             .environment = build_environment(),
             .limits = {.time = order_.settings.build_time * (order_.how.has_more_time ? 3 : 1)}},
            {.isolation = order_.options.isolation, .view = std::move(view)});
        if (!order_.how.has_more_time &&
            std::holds_alternative<ProcessResult::OutOfTime>(result.end))
            throw BuildAgain({true, order_.how.lack, order_.how.plan});
        if (result.excess || !std::holds_alternative<ProcessResult::Exited>(result.end)) {
            throw Unbuildable(fmt::format("`{}` {}{}", command, describe_end(result),
                                          replace_all(log_of(result), order_.root.native(), ".")));
        }
        return result;
    }

    const BuildOrder& order_;
    /// Where the compiler is expected. It is the root if nothing says.
    Path compiler_;
    std::optional<BuildSystem> system_;
    std::string command_;
    bool has_another_plan_ = false;
    BuiltProject built_;
};

}  // namespace

BuiltProject build_project(const BuildOrder& order) { return ProjectBuild(order).build(); }

}  // namespace pmc::harness::grade
