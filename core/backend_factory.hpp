// The backends of one language: the project's compiler, its injected faults, and all the others.
#pragma once

#include <chrono>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/backend.hpp"
#include "support/files/files.hpp"
#include "support/process/sandbox.hpp"

namespace pmc {

/// How `--backend` names the project's compiler, and what it puts before the name of a fault.
inline constexpr std::string_view native_name = "native";
inline constexpr std::string_view fault_prefix = "native+";

/// A bug that can be put into the project's compiler on purpose.
struct FaultInfo {
    std::string name;
    std::string description;
    /// Completes "behaves as if ...".
    std::string behaviour;
};

/// What a graded compiler must not see.
struct HiddenPaths {
    /// Other submissions, expected results and reports.
    std::vector<Path> hidden;
    /// The submission's folder, visible even inside a hidden one. Absent: the compiler's folder.
    std::optional<Path> own_folder;
    /// Folders that may hold further submissions. Only the tools inside them stay visible.
    std::vector<Path> tools_only;
};

struct BackendOptions {
    Isolation isolation = Isolation::Bubblewrap;
    /// Absent: the compiler may read the whole disk if it cannot work with less.
    std::optional<HiddenPaths> hidden_paths;
    /// For one build. A build that runs out of this time gets one more try, three times as long.
    std::chrono::milliseconds build_time = std::chrono::seconds(10);
};

/// What `pmc cc` asks for.
struct CompileRequest {
    /// A Translation is the source that another language's compiler is given.
    enum class Product : std::uint8_t { Executable, Assembly, Translation };
    Product product = Product::Executable;
    Path output;
    std::optional<std::string> fault;
};

/// Safe to share between threads.
class BackendFactory {
  public:
    virtual ~BackendFactory() = default;

    /// Throws UserError if there is no such backend, or it cannot be used.
    [[nodiscard]] virtual std::unique_ptr<Backend> make(const std::string& name,
                                                        const BackendOptions& options) const = 0;
    [[nodiscard]] std::unique_ptr<Backend> native() const;
    [[nodiscard]] std::unique_ptr<Backend> with_fault(std::string_view fault) const;

    [[nodiscard]] virtual std::vector<FaultInfo> faults() const = 0;

    /// False only if the fault surely leaves the program's code as it is, which saves a run.
    [[nodiscard]] virtual bool may_affect(const std::string& /*fault*/,
                                          const Program& /*program*/) const {
        return true;
    }

    /// The name of the backend that votes when `accused` and the oracle disagree.
    [[nodiscard]] virtual std::optional<std::string> referee(const Backend& accused) const = 0;

    /// Compiles the program with the project's own compiler.
    [[nodiscard]] virtual std::optional<BuildFailed> compile(
        const Program& program, const CompileRequest& request) const = 0;
};

}  // namespace pmc
