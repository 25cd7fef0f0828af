#include "languages/common/backends/backend_name.hpp"

#include <fmt/core.h>

#include "backends/external/external_compiler.hpp"
#include "support/process/process.hpp"

namespace pmc::languages {
namespace {

constexpr std::string_view with_fault = "native+";

std::optional<BackendName::CCompiler> c_compiler_named(const std::string& name) {
    for (const std::string tool : {"gcc", "clang", "tcc"}) {
        if (name == tool) return {{tool, "-O0"}};
        if (tool != "tcc" && name == tool + "-O2") return {{tool, "-O2"}};
    }
    return std::nullopt;
}

}  // namespace

std::vector<std::string> BackendName::CCompiler::command() const {
    require_tool(tool, tool);
    return {tool, optimisation, "-w"};
}

BackendName::Any read_backend_name(const std::string& name) {
    if (name == "native") return BackendName::Native{};
    if (name.starts_with(with_fault)) return BackendName::Native{name.substr(with_fault.size())};
    if (auto compiler = c_compiler_named(name)) return std::move(*compiler);
    if (backends::external::names_external_compiler(name)) return BackendName::Outside{};
    throw UserError(fmt::format(
        "there is no backend '{}': use native, native+FAULT, gcc, gcc-O2, clang, clang-O2, tcc, a "
        "compiler's path, or a command with {{src}} and {{exe}}",
        name));
}

std::optional<std::string> usual_referee(const std::string& accused) {
    if (accused.starts_with(with_fault)) return "native";
    if (!find_on_path("gcc")) return std::nullopt;
    return c_compiler_named(accused) ? "native" : "gcc";
}

}  // namespace pmc::languages
