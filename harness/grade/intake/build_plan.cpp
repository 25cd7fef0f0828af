#include "harness/grade/intake/build_plan.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "harness/grade/intake/build_products.hpp"
#include "harness/grade/intake/file_names.hpp"
#include "harness/grade/intake/file_type.hpp"
#include "support/text/text.hpp"

namespace pmc::harness::grade {
namespace {

namespace fs = std::filesystem;

bool has_text(const Path& file, std::string_view text) {
    return text_of_small_file(file).find(text) != std::string::npos;
}

/// Returns the usual command, followed by variants that work around common failures.
std::vector<std::string> commands_for(const BuildSystem& system, const Path& compiler) {
    const Path folder = system.file.parent_path();
    const std::string usual = system.command();
    std::vector<std::string> commands{usual};
    if (system.tool == BuildSystem::Tool::Cargo && has_text(compiler, "target/debug"))
        commands = {"cargo build --offline"};
    // On macOS and Fedora, sh is bash, so a `#!/bin/sh` script may use bash's extensions.
    if (system.tool == BuildSystem::Tool::Script &&
        first_bytes_of(system.file).starts_with("#!/bin/sh"))
        commands.push_back("bash " + shell_word(system.file.filename().native()));
    if (system.tool != BuildSystem::Tool::Make) return commands;

    const std::vector<Path> targets = targets_of_makefile(system.file);
    const auto first = std::ranges::find_if(
        targets, [](const Path& target) { return !target.filename().native().starts_with('.'); });
    const Path all = folder / "all";
    if (std::ranges::count(targets, all) > 0 && *first != all) commands.push_back(usual + " all");
    // Generated dependency lists name system headers of the student's machine. The extra rule makes
    // a missing absolute path harmless.
    if (has_text(system.file, "/usr/include/") || has_text(folder / ".depend", "/include/"))
        commands.push_back(usual + " --eval='/%: ;'");
    return commands;
}

std::vector<Path> subfolders_in(const Path& folder) {
    std::vector<Path> folders;
    std::error_code error;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder, error)) {
        if (file_type(entry.path()) == FileType::Folder) folders.push_back(entry.path());
    }
    std::ranges::sort(folders);
    return folders;
}

}  // namespace

std::vector<BuildPlan> build_plans_for(const Path& root, const Path& compiler) {
    std::vector<BuildPlan> plans;
    const auto add = [&](const Path& folder) {
        const std::string name = shell_word(("." / folder.filename()).native());
        for (const BuildSystem& system : build_systems_of(folder)) {
            for (const std::string& command : commands_for(system, compiler)) {
                plans.push_back(
                    {system, folder == root ? command : fmt::format("cd {} && {}", name, command)});
            }
        }
    };
    add(root);
    if (!plans.empty()) return plans;
    const std::string wrapper =
        file_type(compiler) == FileType::Script ? text_of_small_file(compiler) : "";
    for (const Path& folder : subfolders_in(root)) {
        const std::string name = folder.filename();
        if (is_scripts_folder(folder)) {
            const BuildSystem script = build_systems_of(folder).front();
            plans.push_back(
                {script, "bash " + shell_word((name / script.file.filename()).native())});
            add(folder);
        } else if (wrapper.find(name + '/') != std::string::npos && !is_auxiliary_path(name) &&
                   !is_build_directory(folder)) {
            add(folder);
        }
    }
    return plans;
}

bool is_scripts_folder(const Path& folder) {
    if (!mentions("script scripts tools", ascii_lowercase(folder.filename().native())))
        return false;
    const std::vector<BuildSystem> systems = build_systems_of(folder);
    return systems.size() == 1 && systems.front().tool == BuildSystem::Tool::Script;
}

}  // namespace pmc::harness::grade
