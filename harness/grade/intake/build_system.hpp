// The build systems that pmc recognises.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "support/files/files.hpp"

namespace pmc::harness::grade {

struct BuildSystem {
    /// In the order of preference: a makefile or a script often calls one of the others.
    enum class Tool : std::uint8_t { Make, Script, CMake, Dune, Cargo };
    Tool tool = Tool::Make;
    /// The project's build file, such as its makefile.
    Path file;

    /// The usual shell command, to run in the project's folder.
    [[nodiscard]] std::string command() const;
    /// Throws UserError if this machine lacks the tool.
    void require_its_tool() const;
};

/// The tool that reads a file of this name.
std::optional<BuildSystem::Tool> build_tool_for(std::string_view file_name);

/// Returns a build system for each tool that has a file in the folder, in order of preference.
std::vector<BuildSystem> build_systems_of(const Path& folder);

/// Whether CMake generated this makefile, which then has the paths of the student's machine.
bool is_generated_makefile(const Path& file);

/// Whether CMake, dune, ocamlbuild or cargo keeps its products in this folder.
bool is_build_directory(const Path& folder);

/// The text of a build file or a script, cut short if it is huge. Empty for a link.
std::string text_of_small_file(const Path& file);

}  // namespace pmc::harness::grade
