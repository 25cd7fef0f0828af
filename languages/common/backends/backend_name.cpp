#include "languages/common/backends/backend_name.hpp"

#include <fmt/format.h>

#include "backends/external/external_compiler.hpp"
#include "core/backend_factory.hpp"
#include "support/match.hpp"
#include "support/process/process.hpp"

namespace pmc::languages {
namespace {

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
    if (name == native_name) return BackendName::Native{};
    if (name.starts_with(fault_prefix))
        return BackendName::Native{name.substr(fault_prefix.size())};
    if (auto compiler = c_compiler_named(name)) return std::move(*compiler);
    if (backends::external::names_external_compiler(name)) return BackendName::External{};
    throw UserError(fmt::format(
        "there is no backend '{}': use native, native+FAULT, gcc, gcc-O2, clang, clang-O2, tcc, a "
        "compiler's path, or a command with {{src}} and {{exe}}",
        name));
}

BackendKind kind_of_backend(const std::string& name) {
    return match(
        read_backend_name(name), [](const BackendName::Native&) { return BackendKind::Native; },
        [](const BackendName::CCompiler&) { return BackendKind::CCompiler; },
        [](BackendName::External) { return BackendKind::External; });
}

std::optional<std::string> usual_referee(const Backend& accused) {
    const bool has_fault = accused.kind() == BackendKind::Native && accused.name() != native_name;
    if (has_fault) return std::string(native_name);
    if (!find_on_path("gcc")) return std::nullopt;
    return std::string(accused.kind() == BackendKind::CCompiler ? native_name : "gcc");
}

}  // namespace pmc::languages
