#include "harness/grade/intake/build_system.hpp"

#include <algorithm>
#include <array>
#include <tuple>

#include "harness/grade/intake/file_type.hpp"
#include "support/process/process.hpp"
#include "support/text/text.hpp"

namespace pmc::harness::grade {
namespace {

namespace fs = std::filesystem;

/// The names that make finds by itself.
bool is_default_makefile(const Path& name) {
    return name == "GNUmakefile" || name == "makefile" || name == "Makefile";
}

}  // namespace

std::string BuildSystem::command() const {
    const std::string name = shell_word(file.filename().native());
    switch (tool) {
    case Tool::Make: return is_default_makefile(file.filename()) ? "make" : "make -f " + name;
    // A script without a `#!` line is most likely written for bash.
    case Tool::Script: return (file_type(file) == FileType::Other ? "bash " : "./") + name;
    // Set no build type, since a release build would drop the side effects inside `assert`.
    case Tool::CMake:
        return file_type(file.parent_path() / "build") == FileType::Script
                   ? "cmake -S . -B cmake-build && cmake --build cmake-build"
                   : "cmake -S . -B build && cmake --build build";
    // In dune's default profile, a warning that is new in this machine's OCaml is an error.
    case Tool::Dune: return "dune build --root . --profile release";
    case Tool::Cargo: return "cargo build --release --offline";
    }
    return "";
}

void BuildSystem::require_its_tool() const {
    if (tool == Tool::Make || tool == Tool::CMake) require_tool("make", "make");
    if (tool == Tool::CMake) require_tool("cmake", "cmake");
    if (tool == Tool::Dune) require_tool("dune", "ocaml-dune");
    if (tool == Tool::Cargo) require_tool("cargo", "cargo");
}

std::optional<BuildSystem::Tool> build_tool_for(std::string_view file_name) {
    using Tool = BuildSystem::Tool;
    // macOS and Windows ignore case, and Notepad adds `.txt`.
    const std::string lower = ascii_lowercase(file_name);
    if (lower == "makefile" || lower == "gnumakefile" || lower == "makefile.txt") return Tool::Make;
    if (lower == "build.sh") return Tool::Script;
    if (file_name == "CMakeLists.txt") return Tool::CMake;
    if (file_name == "dune-project" || file_name == "dune") return Tool::Dune;
    if (file_name == "Cargo.toml") return Tool::Cargo;
    return std::nullopt;
}

std::vector<BuildSystem> build_systems_of(const Path& folder) {
    std::vector<BuildSystem> found;
    std::error_code error;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder, error)) {
        const Path name = entry.path().filename();
        const auto tool = name == "build" && file_type(entry.path()) == FileType::Script
                              ? BuildSystem::Tool::Script
                              : build_tool_for(name.native());
        if (tool && entry.is_regular_file(error) && !is_generated_makefile(entry.path()))
            found.push_back({*tool, entry.path()});
    }
    std::ranges::sort(found, {}, [](const BuildSystem& each) {
        const Path name = each.file.filename();
        // make prefers GNUmakefile, and then makefile, to Makefile.
        return std::tuple(each.tool, !is_default_makefile(name),
                          name == "Makefile" || name == "build", name);
    });
    const auto same_tool = [](const auto& left, const auto& right) {
        return left.tool == right.tool;
    };
    found.erase(std::unique(found.begin(), found.end(), same_tool), found.end());
    return found;
}

bool is_generated_makefile(const Path& file) {
    std::error_code error;
    return file.filename() == "Makefile" &&
           first_bytes_of(file).starts_with("# CMAKE generated file") &&
           fs::exists(file.parent_path() / "CMakeLists.txt", error);
}

bool is_build_directory(const Path& folder) {
    std::error_code error;
    const auto has = [&](const char* name) { return fs::exists(folder / name, error); };
    const Path name = folder.filename();
    if (name == "_build" || name == "CMakeFiles") return true;
    if (name == "target") return has("../Cargo.toml") && !has("mod.rs");
    if (!has("CMakeCache.txt")) return false;
    // CMake may have been run in the sources' folder, or in one above them.
    return std::none_of(fs::recursive_directory_iterator(folder, error), {},
                        [&](const auto& entry) {
                            return entry.path().filename() == "CMakeLists.txt" &&
                                   *entry.path().lexically_relative(folder).begin() != "CMakeFiles";
                        });
}

std::string text_of_small_file(const Path& file) {
    return file_type(file) == FileType::Link ? "" : first_bytes_of(file, std::size_t{1} << 20);
}

}  // namespace pmc::harness::grade
